# frozen_string_literal: true

module RTR
  module Uses
    # What a class's own methods do with its fields and with their parameters.
    #
    # A *place* is a field such as `:@items`, a parameter such as `[:initialize, :items]`, or the Elements of one.
    # Only straight runs of instructions are followed, which is enough for hints.
    class Usage
      # A call on what is in a place. `argument` is in a list of one if the first is a literal.
      Use = Struct.new(:name, :argument)
      Elements = Struct.new(:of)
      Literal = Struct.new(:value)
      SAME = %i[dup clone freeze itself].freeze
      ELEMENT = %i[first last pop shift sample min max].freeze
      FOLDS = %i[inject reduce].freeze
      ADDERS = %i[<< push append unshift add].freeze
      MUTATOR = /\A(<<|push|pop|(un)?shift|(ap|pre)pend|add|insert|concat|store|update|clear|delete)|[\w\]][!=]\z/
      # A local's operand counts down from this, past the slots that Ruby keeps in every frame.
      FRAME_SLOTS = 2
      private_constant :Literal, :SAME, :ELEMENT, :FOLDS, :ADDERS, :MUTATOR, :FRAME_SLOTS

      # Its name without punctuation, and for Elements in the singular.
      def self.word(place)
        Elements === place ? word(place.of).delete_suffix("s") : Array(place).last.to_s.delete("@_")
      end

      # A class keeps its own, for as long as its methods are the same.
      def self.of(klass)
        methods = Uses.definitions(klass)
        known, usage = Native.slot(klass, :rtr_usage)
        return usage if known == methods && VM::Reflect.same?(usage.klass, klass)

        new(klass, methods).tap { Native.fill_slot(klass, :rtr_usage, [methods, _1]) unless VM::Reflect.frozen?(klass) }
      end

      # Each is a Hash from a place to a list: the Uses, the literals that it is given, and where it is stored.
      attr_reader :uses, :literals, :stores
      attr_reader :klass

      def initialize(klass, methods = Uses.definitions(klass))
        @klass = klass
        @readers = methods.select { Native.method_kind(_1) == :reader }.map(&:name) + World::Classes.members(klass)
        @parameters = methods.reverse.to_h { |method| [method.name, positional_names(method)] }
        @uses, @literals, @stores, @own_calls, @changes = Array.new(5) { Hash.new { |table, key| table[key] = [] } }
        methods.each do |method|
          @name = method.name
          RubyVM::InstructionSequence.of(method)&.to_a&.then { |sequence| read_method(sequence) }
        end
      end

      # The fields that the method seems to change, itself or through others of its object's.
      def changed_by(name)
        names = [name]
        names.each { |caller| names.concat(@own_calls.fetch(caller, []) - names) }
        names.flat_map { |each| [*@changes.fetch(each, nil), *(:"@#{each.name.chop}" if each.match?(/\w=\z/))] }
      end

      def changes?(name) = changed_by(name).any?

      private

      def positional_names(method) = method.parameters.take_while { |kind, _| %i[req opt].include?(kind) }.map { _1[1] }

      def read_method(sequence)
        locals, parameters = sequence.values_at(10, 11)
        parameters[:keyword].to_a.grep(Array).each { |name, *default| literals[[@name, name]].concat(default) }
        read(sequence, [locals.map { |local| [@name, local] }])
      end

      # `scopes` has the place of each local, for this sequence and then for those around it.
      def read(sequence, scopes)
        stack = []
        sequence.last.each do |item|
          next stack.clear if Symbol === item && item.start_with?("label")
          next unless Array === item

          name, *operands = item
          call = operands.find { VM::Listing.call?(_1) }
          call ? read_call(name, call, operands, stack, scopes) : read_instruction(name, operands, stack, scopes)
        end
      end

      def read_instruction(name, operands, stack, scopes)
        case name
        when /\Agetlocal/ then stack << local(name, operands, scopes)
        when /\Asetlocal/ then store(stack.pop, local(name, operands, scopes))
        when :getinstancevariable then stack << operands.first
        when :setinstancevariable then store(stack.pop, operands.first)
        when :dup then stack << stack.last
        when :putself, :putnil then stack << nil
        when :pop then stack.pop
        when :setn then nil
        else (literal = literal(name, operands)) ? stack << Literal.new(literal.first) : stack.clear
        end
      end

      def literal(name, operands)
        VM::Listing.literal(name, operands) || ({ newarray: [[]], newhash: [{}] }[name] if operands == [0])
      end

      def local(name, operands, scopes)
        places = scopes[name.match?(/_WC_/) ? name[-1].to_i : operands[1]]
        places&.at(places.size + FRAME_SLOTS - operands.first)
      end

      def store(from, to)
        @changes[@name] << to if Symbol === to
        return unless from && to

        Literal === from ? literals[to] << from.value : stores[from] << to
      end

      def read_call(instruction, call, operands, stack, scopes)
        passed = stack.pop if call[:flag].anybits?(0x02)
        stack << Literal.new(operands.first) if instruction == :opt_aref_with
        arguments = stack.pop(call[:orig_argc] + call[:kw_arg].to_a.size)
        receiver = stack.pop
        receiver = nil if Literal === receiver
        read_block(operands.last, passed, receiver, call[:mid], scopes)
        stack << (VM::Listing.on_self?(call) ? own_call(call[:mid], arguments) : use(receiver, call[:mid], arguments))
      end

      def read_block(sequence, passed, receiver, name, scopes)
        element = Elements.new(receiver) if receiver
        use(element, passed.value, []) if Literal === passed && Symbol === passed.value
        return unless VM::Bytecode.sequence?(sequence)

        places = Array.new(sequence[10].size)
        count = sequence[11][:lead_num]
        places[count - 1] = element if count == (FOLDS.include?(name) ? 2 : 1)
        read(sequence, [places, *scopes])
      end

      def own_call(name, arguments)
        return unless name

        @own_calls[@name] << name
        store(arguments.first, :"@#{name.name.chop}") if name.match?(/\w=\z/)
        arguments.zip(@parameters.fetch(name, [])) do |argument, parameter|
          store(argument, [name, parameter]) if parameter && !(Literal === argument)
        end
        :"@#{name}" if @readers.include?(name)
      end

      def use(place, name, arguments)
        return place if place.nil? || SAME.include?(name)

        first = arguments.first
        uses[place] << Use.new(name, ([first.value] if Literal === first))
        @changes[@name] << place if Symbol === place && name.match?(MUTATOR)
        store(first, Elements.new(place)) if ADDERS.include?(name)
        Elements.new(place) if ELEMENT.include?(name) && arguments.empty?
      end
    end
  end
end
