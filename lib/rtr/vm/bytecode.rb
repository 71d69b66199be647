# frozen_string_literal: true

module RTR
  module VM
    # What can be told of a method or block from its instructions alone, its inner blocks included.
    class Bytecode
      MAGIC = "YARVInstructionSequence/SimpleDataFormat"
      # Positions in `InstructionSequence#to_a`.
      FACTS = 4
      KIND = 9
      LOCALS = 10
      # Bits of a call's flags.
      IMPLICIT_RECEIVER = 0x04
      BARE_NAME = 0x08
      BLOCK_INSTRUCTIONS = %i[invokeblock invokesuper invokesuperforward defined].freeze
      BLOCK_CALLS = %i[block_given? iterator? binding eval instance_eval class_eval module_eval send __send__].freeze
      CONSTANT_READS = %i[getconstant opt_getconstant_path].freeze
      LITERAL = /\A(put(?!self)|dup|new(array|hash|range)|opt_getconstant_path|leave|nop)/
      # Those that make a new String of a literal.
      FRESH_STRINGS = %i[putstring putchilledstring opt_aref_with opt_aset_with].freeze
      private_constant :MAGIC, :IMPLICIT_RECEIVER, :BARE_NAME, :BLOCK_INSTRUCTIONS, :BLOCK_CALLS, :CONSTANT_READS,
                       :LITERAL, :FRESH_STRINGS

      # Each lives as long as its sequence. Rubies that have no such map let the sequence itself hold it.
      @by_sequence = (ObjectSpace::WeakKeyMap.new if defined?(ObjectSpace::WeakKeyMap))

      class << self
        # Takes a Proc, a method or an instruction sequence. Gives nil for what is written in C.
        def of(code)
          iseq = RubyVM::InstructionSequence === code ? code : RubyVM::InstructionSequence.of(code)
          return unless iseq
          return @by_sequence[iseq] ||= new(iseq) if @by_sequence

          Native.slot(iseq, :rtr_bytecode) || Native.fill_slot(iseq, :rtr_bytecode, new(iseq))
        end

        def sequence?(item) = Array === item && item.first == MAGIC
      end

      attr_reader :kind, :location, :fields, :assigned_fields, :constant_names
      # The ids of the text that it came from, and of the proof that covers its assertion.
      attr_accessor :source_id, :proof_id

      def initialize(iseq)
        @iseq_id = Ids.of(iseq)
        listing = iseq.to_a
        @kind = listing[KIND]
        @location = listing[FACTS][:code_location]
        @instructions = {}
        @calls = Hash.new(0)
        @fields = []
        @assigned_fields = []
        @constant_names = []
        read_sequence(listing)
      end

      def iseq = Ids.fetch(@iseq_id)

      def called = @calls.keys

      def calls?(names) = names.any? { |name| @calls.key?(name) }

      def own_calls = @calls.filter_map { |name, flags| name if flags.anybits?(IMPLICIT_RECEIVER) }

      def calls_self? = @calls.any? { |_, flags| flags.anybits?(IMPLICIT_RECEIVER) }

      # Whether the name is written bare and means a method, so that it is no local variable here.
      def bare_call?(name) = @calls[name].anybits?(BARE_NAME)
      def bare_calls = called.select { |name| bare_call?(name) }

      # Whether it asks which names there are, or gives a block another `self`.
      def reflective? = @instructions.key?(:defined) || calls?(%i[respond_to? instance_eval instance_exec])

      # Whether it only builds a value of literals and constants.
      def literal? = @instructions.keys.all? { |name| name.match?(LITERAL) }

      def assigns_locals? = @instructions.any? { |name, _| name.start_with?("setlocal") }

      # Whether any String literals that it has are frozen, by a magic comment or by an option of the compiler.
      def frozen_literals? = FRESH_STRINGS.none? { |name| @instructions.key?(name) }

      def calls_super? = @instructions.any? { |name, _| name.start_with?("invokesuper") }

      def may_use_block? = BLOCK_INSTRUCTIONS.any? { |name| @instructions.key?(name) } || calls?(BLOCK_CALLS)

      private

      def read_sequence(listing)
        *, handlers, body = listing
        handlers.each { |_, handler| read_sequence(handler) if handler }
        body.each { |item| read_instruction(*item) if Array === item }
      end

      def read_instruction(name, *operands)
        @instructions[name] = true
        @fields |= [operands.first] if name.end_with?("etinstancevariable")
        @assigned_fields |= [operands.first] if name == :setinstancevariable
        @constant_names |= Array(operands.first).grep(Symbol) if CONSTANT_READS.include?(name)
        operands.each do |operand|
          read_sequence(operand) if Bytecode.sequence?(operand)
          @calls[operand[:mid]] |= operand[:flag] if Hash === operand && name != :duphash && operand.key?(:orig_argc)
        end
      end
    end
  end
end
