# frozen_string_literal: true

module RTR
  module VM
    # A text compiled afresh and never run, to learn whether it is what some loaded code came from.
    class CompiledText
      attr_reader :text

      def initialize(text, path, first_line, real_path = nil)
        @text = text
        @top = without_a_trace(path) { RubyVM::InstructionSequence.compile(text, path, real_path, first_line) }
      rescue SyntaxError, ArgumentError
        @top = nil
      end

      def holds?(bytecode, captured)
        loaded = essence(bytecode.iseq.to_a)
        paths_to(@top, bytecode.iseq).any? do |*outer, iseq|
          essence(iseq.to_a).eql?(loaded) && same_variables?(outer, captured)
        end
      end

      private

      def without_a_trace(path, &)
        verbose = $VERBOSE
        $VERBOSE = nil
        Native.keeping_coverage(path, &)
      ensure
        $VERBOSE = verbose
      end

      # Each way down to a sequence that begins on the same line as the wanted one.
      def paths_to(iseq, wanted, outer = [], found = [])
        iseq&.each_child do |child|
          found << [*outer, iseq, child] if child.first_lineno == wanted.first_lineno
          paths_to(child, wanted, [*outer, iseq], found) if child.first_lineno <= wanted.first_lineno
        end
        found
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
        [listing[Bytecode::FACTS][:code_location], locals, *relabel([parameters, handlers, instructions], labels)]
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
