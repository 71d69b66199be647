# frozen_string_literal: true

module RTR
  module Bugs
    # Tells a crash that is the code's own doing from one that comes of misuse. docs/check.md has the rules.
    class Blame
      Node = RubyVM::AbstractSyntaxTree::Node
      READS = %i[LVAR DVAR IVAR VCALL].freeze
      CONSTANTS = %i[LIT STR SYM INTEGER FLOAT NIL TRUE FALSE CONST COLON2 COLON3 HASH].freeze
      # Ruby may call these with an object of any class.
      COMPARISONS = %i[== != eql? ===].freeze
      BEYOND_A_MACHINE = /too (big|large|long|small)|failed to allocate/
      LARGE = 2**24
      private_constant :Node, :READS, :CONSTANTS, :COMPARISONS, :BEYOND_A_MACHINE, :LARGE

      def initialize(project, runner, basis)
        @basis = basis
        @project = project
        @negative = {}
        @runner = runner
        @refusals = {}
      end

      # A method that raises ArgumentError on purpose has not gone wrong when a core method raises it instead.
      def refused(script, klass) = @refusals[[script.message.name, VM::Reflect.label(klass)]] = true

      # Takes a script of the tests' that returned.
      def worked(script) = (@negative[script.message.name] ||= numbers(script).any?(&:negative?) if @basis == :tests)

      # Why it is misuse, or nil.
      def excuse(script, crash)
        return if Request.in(script)
        return "it needs a number that no caller gives" if extreme?(script, crash)
        return "it needs a text that no caller gives" if crash.message.include?("null byte")
        return "the method refuses bad input with this error" if @refusals.key?([script.message.name, crash.exception])
        return "the object was frozen on purpose" if frozen_on_purpose?(script, crash)
        return "it starts from a class that the README does not offer" if @project.internal?(script.origin)

        excuse_input(script, crash) || (crash.unfit_class == "NilClass" ? excuse_nil(script) : excuse_value(script, crash))
      end

      private

      def parts(script) = script.sites.map(&:first)

      def numbers(script) = script.scalars.map { |part, _| part.datum }.grep(Numeric)

      def excuse_input(script, crash)
        return if COMPARISONS.include?(script.message.name) && script.message.positional.all?(Search::Opaque)

        return "an argument is not of the class that this call is given" if mixed?(script, crash)

        "the class of an argument is a guess" if script.guesses.any? && ![nil, "NilClass"].include?(crash.unfit_class)
      end

      # Where callers give values of many classes, a nil that comes of one more is still the method's own.
      def mixed?(script, crash)
        parts(script).grep(Script::Argument).select(&:foreign?).any? do |argument|
          !argument.slot.open? || crash.unfit_class != "NilClass" || argument.ruby.include?("nil")
        end
      end

      # A unit test gives a part of the project only what that test needs.
      def excuse_nil(script)
        messages = parts(script).grep(Search::Message)
        given = messages.flat_map(&:children).flat_map { parts(_1) }.grep(Script::Send)
        return "the nil was handed in" if given.any? { |call| Search::Runner.attempt { nil.equal?(call.value) } }
        return "the application may never have such a record" if @basis == :guess && @project.record_in?(script.line)

        "the project's own code does not make such an object so" if parts(script).any? { |part| half_made?(part) }
      end

      def half_made?(part)
        return @project.inner_class?(part.klass) if Search::Instance === part
        return false unless Script::Send === part && Search::Opaque === part.receiver

        first = part.message.positional.first
        takes_options = part.message.keywords.any? || (Script::Argument === first && Script::Record === first.part)
        takes_options && part.receiver.value.then { |maker| Class === maker && @project.inner_class?(maker) }
      end

      def excuse_value(script, crash)
        return "the input names the missing method" if named_by_input?(script, crash)

        "the value that is refused was handed in" if crash.unfit_class ? made_for_it?(script, crash) : handed_in?(script, crash)
      end

      # A call that makes an argument may give an object of another class, once its own arguments are varied.
      def made_for_it?(script, crash)
        made = script.message.children.grep(Script::Argument).map(&:part).grep(Script::Send)
        script.message.name != :<=> &&
          made.any? { |call| Search::Runner.attempt { VM::Reflect.label(call.value.class) } == crash.unfit_class }
      end

      def frozen_on_purpose?(script, crash)
        FrozenError === crash.error && (script.line.include?(".freeze") || !crash.message.match?(/frozen (String|Array|Hash)/))
      end

      def extreme?(script, crash)
        given = numbers(script)
        (BEYOND_A_MACHINE.match?(crash.message) && !script.line.match?(/".*\d{10}/)) || given.any? { |number| !number.finite? } ||
          (given.any?(&:negative?) && !@negative[script.message.name]) ||
          (RangeError === crash.error && given.any? { |number| number.abs > LARGE })
      end

      def named_by_input?(script, crash)
        name = crash.error.name.to_s if NameError === crash.error
        return true if NoMethodError === crash.error && crash.unfit_class == "Object"
        return true if crash.unfit_class && script.line.include?(crash.message[/[\w:]+\z/].to_s.dump)

        name && script.line.match?(/\b#{Regexp.escape(name[/\w*/])}/) && !crash.source.include?(name.b)
      end

      def handed_in?(script, crash)
        given = script.scalars.map { |part, _| part.datum } + script.sites.map(&:first).grep(Search::Opaque).map(&:value)
        operands = operands_of(script, crash)
        operands.any? { |operand| given.any? { |datum| datum.eql?(operand) } }
      end

      # The values of the failing call's arguments, if it computes none of them.
      def operands_of(script, crash)
        arguments = arguments_at(crash.frame).reject { |node| CONSTANTS.include?(node.type) }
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
