# frozen_string_literal: true

module RTR
  module Bugs
    # Tells a crash that is the code's own doing from one that comes of misuse. docs/check.md has the rules.
    class Blame
      Node = RubyVM::AbstractSyntaxTree::Node
      READS = %i[LVAR DVAR IVAR VCALL].freeze
      # Ruby may call these with an object of any class.
      COMPARISONS = %i[== != eql? ===].freeze
      BEYOND_A_MACHINE = /too (big|large|long|small)|failed to allocate/
      LARGE = 2**24
      private_constant :Node, :READS, :COMPARISONS, :BEYOND_A_MACHINE, :LARGE

      def initialize(runner)
        @runner = runner
        @refusals = {}
      end

      # A method that raises ArgumentError on purpose has not gone wrong when a core method raises it instead.
      def refused(script, klass) = @refusals[[script.message.name, VM::Reflect.label(klass)]] = true

      # Why it is misuse, or nil.
      def excuse(script, crash)
        return "it needs a number that no caller gives" if extreme?(script, crash)
        return "the method refuses bad input with this error" if @refusals.key?([script.message.name, crash.exception])
        return "the input names the missing method" if named_by_input?(script, crash)
        return excuse_class(script, crash) if crash.unfit_class

        "the value that is refused was handed in" if handed_in?(script, crash)
      end

      private

      def excuse_class(script, crash)
        return if COMPARISONS.include?(script.message.name)

        is_mixed = script.sites.any? { |part, _| Script::Argument === part && part.foreign? && !part.slot.open? }
        return "an argument is not of the class that this call is given" if is_mixed

        "the class of an argument is a guess" if crash.unfit_class != "NilClass" && script.guesses.any?
      end

      def extreme?(script, crash)
        numbers = script.scalars.map { |part, _| part.datum }.grep(Numeric)
        BEYOND_A_MACHINE.match?(crash.message) || numbers.any? { |number| !number.finite? } ||
          (RangeError === crash.error && numbers.any? { |number| number.abs > LARGE })
      end

      def named_by_input?(script, crash)
        name = crash.error.name.to_s if NameError === crash.error
        name && !File.readlines(crash.frame.path, encoding: Encoding::BINARY)[crash.frame.lineno - 1]&.include?(name.b) &&
          crash.unfit_class != "NilClass" && script.scalars.any?
      end

      def handed_in?(script, crash)
        given = script.scalars.map { |part, _| part.datum } + script.sites.map(&:first).grep(Search::Opaque).map(&:value)
        operands = operands_of(script, crash)
        operands.any? && operands.all? { |operand| given.any? { |datum| datum.eql?(operand) } }
      end

      # The values of the failing call's arguments, if it computes none of them.
      def operands_of(script, crash)
        arguments = arguments_at(crash.frame).reject { |node| node.children.none?(Node) && !READS.include?(node.type) }
        return [] unless arguments.all? { |node| READS.include?(node.type) }

        scope = scope_at(script, crash)
        arguments.flat_map { |node| Search::Runner.attempt { [scope.eval(node.children.first.name)] } || [] }
      end

      def arguments_at(frame)
        list = RubyVM::AbstractSyntaxTree.of(frame)&.children&.last
        Node === list && list.type == :LIST ? list.children.compact : []
      rescue StandardError, SyntaxError
        []
      end

      def scope_at(script, crash)
        scope = nil
        place = [crash.frame.path, crash.frame.lineno]
        TracePoint.new(:raise) { scope = _1.binding if place == [_1.path, _1.lineno] }.enable { @runner.call(script) }
        scope
      end
    end
  end
end
