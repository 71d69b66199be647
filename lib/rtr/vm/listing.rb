# frozen_string_literal: true

module RTR
  module VM
    # What the instructions of one method or block mention, those of its inner blocks included.
    class Listing
      LITERALS = %i[putobject putstring putchilledstring duparray duphash opt_str_freeze opt_str_uminus opt_aref_with
                    opt_aset_with opt_ary_freeze opt_hash_freeze opt_duparray_send].freeze
      SHARED_WRITES = %i[setglobal setclassvariable].freeze
      IMPLICIT_RECEIVER = 0x04
      private_constant :LITERALS, :SHARED_WRITES, :IMPLICIT_RECEIVER

      class << self
        def call?(operand) = Hash === operand && operand.key?(:orig_argc) && operand.key?(:mid)

        def on_self?(call) = call[:flag].anybits?(IMPLICIT_RECEIVER)

        # In a list of one, if the instruction pushes a literal.
        def literal(name, operands)
          return operands.first(1) if LITERALS.include?(name)

          [name.name[-2].to_i] if name.start_with?("putobject_INT2FIX")
        end
      end

      # Each of `constants` is a path, such as `[:Float, :NAN]`.
      attr_reader :literals, :constants, :calls, :own_calls, :fields, :assigned_fields

      def initialize(iseq)
        @literals, @constants, @calls, @own_calls, @fields, @assigned_fields = Array.new(6) { [] }
        @writes_shared = @loops = @blocks = false
        read(iseq.to_a)
      end

      # Whether it assigns a global or a class variable.
      def writes_shared? = @writes_shared

      # Whether it has a `while` or an `until`.
      def loops? = @loops

      def blocks? = @blocks

      private

      def read(sequence)
        *, handlers, body = sequence
        handlers.each { |kind, handler| read(handler) if kind == :rescue }
        previous = nil
        labels = []
        body.each do |item|
          next labels << item unless Array === item

          @loops = true if item.first.start_with?("branch", "jump") && labels.include?(item.last)
          read_instruction(item.first, item.drop(1), previous)
          previous = item
        end
      end

      def read_instruction(name, operands, previous)
        case name
        when :opt_getconstant_path then constants << (operands.first - [:""])
        when :getconstant then read_constant(operands.first, previous)
        when :getinstancevariable then fields << operands.first
        when :setinstancevariable then assigned_fields << operands.first
        when *SHARED_WRITES then @writes_shared = true
        else Listing.literal(name, operands)&.then { |literal| literals.concat(literal) }
        end
        operands.each { |operand| read_operand(operand) }
      end

      # Ruby 3.1 reads a path one name at a time, and puts `false` before each but the first.
      def read_constant(name, previous)
        previous[1] == false && constants.any? ? constants.last << name : constants << [name]
      end

      def read_operand(operand)
        return read(operand).then { @blocks = true } if VM::Bytecode.sequence?(operand)
        return unless Listing.call?(operand)

        calls << operand[:mid] if operand[:mid]
        own_calls << operand[:mid] if Listing.on_self?(operand)
      end
    end
  end
end
