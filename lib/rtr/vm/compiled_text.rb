# frozen_string_literal: true

module RTR
  module VM
    # A text compiled afresh and never run, to learn whether it is what some loaded code came from.
    class CompiledText
      attr_reader :text

      def initialize(text, path, first_line, real_path = nil)
        @text = text
        @place = [path, real_path, first_line]
        @paths = {}
      end

      # The compiler's option for String literals may have been another when the code was loaded.
      def holds?(bytecode, captured)
        loaded = bytecode.iseq.to_a
        [nil, bytecode.frozen_literals?].any? do |freezes|
          paths(freezes).fetch(bytecode.iseq.first_lineno, []).any? do |*outer, iseq|
            alike?(iseq.to_a, loaded) && same_variables?(outer, captured)
          end
        end
      end

      private

      def compile(freezes)
        options = { frozen_string_literal: freezes } unless freezes.nil?
        without_a_trace(@place.first) { RubyVM::InstructionSequence.compile(text, *@place, options) }
      rescue SyntaxError, ArgumentError
        nil
      end

      def without_a_trace(path, &)
        verbose = $VERBOSE
        $VERBOSE = nil
        Hooks.quietly { Native.keeping_coverage(path, &) }
      ensure
        $VERBOSE = verbose
      end

      # Each way down to a sequence, by the line on which that begins.
      def paths(freezes)
        @paths[freezes] ||= begin
          all = [compile(freezes)].compact.map { |top| [top] }
          all.each { |path| path.last.each_child { |child| all << [*path, child] } }
          all.drop(1).group_by { |path| path.last.first_lineno }
        end
      end

      def alike?(listing, other)
        return false unless listing[Bytecode::FACTS][:code_location] == other[Bytecode::FACTS][:code_location]

        listing.last(4).eql?(other.last(4)) || essence(listing).eql?(essence(other))
      end

      # Instructions name a captured variable by its position, so the names must still be in the same order.
      def same_variables?(outer, captured)
        return true unless captured

        names = []
        outer.reverse_each do |iseq|
          listing = iseq.to_a
          names |= listing[Bytecode::LOCALS].grep(/\A[[:alpha:]_]/)
          break if %i[method class top].include?(listing[Bytecode::KIND])
        end
        (captured & names) == names
      end

      # A listing without what Coverage adds to it: events, padding, and the addresses in the names of labels.
      def essence(listing)
        *, locals, parameters, handlers, body = listing
        labels = body.grep(/\Alabel_/).each_with_index.to_h
        instructions = body.grep_v(Integer).grep_v(/\ARUBY_EVENT/) - [[:nop]]
        # Running a `super` fills in its name.
        instructions.each { |name, call| call[:mid] = nil if name == :invokesuper }
        # A variable with no name is listed in another way once it has been through a cache.
        named = locals.map { |name| name if Symbol === name && !name.start_with?("#") }
        [listing[Bytecode::FACTS][:code_location], named, *relabel([parameters, handlers, instructions], labels)]
      end

      def relabel(item, labels)
        case item
        when Symbol then labels.key?(item) ? [:label, labels[item]] : item
        when Hash then relabel(item.to_a, labels)
        when Array then Bytecode.sequence?(item) ? essence(item) : item.map { |part| relabel(part, labels) }
        else item
        end
      end
    end
  end
end
