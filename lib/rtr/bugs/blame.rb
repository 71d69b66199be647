# frozen_string_literal: true

module RTR
  module Bugs
    # Tells a crash that is the code's own doing from one that comes of misuse. docs/check.md has the rules.
    class Blame
      # Each is a test here, with what it says of the script.
      EXCUSES = {
        extreme?: "it needs a number or a character that no caller gives",
        refusal?: "the method refuses bad input with this error",
        frozen_on_purpose?: "the object was frozen on purpose",
        internal?: "it starts from a class that the README does not offer",
        of_another_class?: "an argument is not of the class that this call is given",
        half_made?: "the project's own code does not make such an object so",
        named_by_input?: "the input names what is missing",
        handed_in?: "the value that is refused was handed in"
      }.freeze
      # Ruby may call these with an object of any class.
      COMPARISONS = %i[== != eql? === <=>].freeze
      BEYOND_A_MACHINE = /too (big|large|long|small)|failed to allocate/
      LONG_NUMBER_IN_TEXT = /".*\d{10}/
      LARGE = 2**24
      private_constant :EXCUSES, :COMPARISONS, :BEYOND_A_MACHINE, :LONG_NUMBER_IN_TEXT, :LARGE

      # `basis` is :tests or :guess.
      def initialize(surface, runner, basis)
        @surface = surface
        @runner = runner
        @basis = basis
        @signed = {}
        @refusals = {}
      end

      # Takes a script that ended in a `raise`, and the class that was raised.
      def refused(script, klass) = @refusals[[script.message.name, VM::Reflect.label(klass)]] = true

      # Takes a seed that returned.
      def worked(script) = (@signed[script.message.name] ||= numbers(script).any?(&:negative?) if @basis == :tests)

      # Why it is misuse, or nil. Anyone can send any request.
      def excuse(script, crash) = (EXCUSES.find { |test, _| send(test, script, crash) }&.last unless Request.in(script))

      private

      # A row that could be saved is no caller's mistake.
      def parts(script) = (Script::Send === script ? script.bare : script).sites.map(&:first)

      def numbers(script) = script.scalars.map { |part, _| part.datum }.grep(Numeric)

      def extreme?(script, crash)
        return true if crash.message.include?("null byte")
        return true if BEYOND_A_MACHINE.match?(crash.message) && !script.line.match?(LONG_NUMBER_IN_TEXT)

        least = @signed[script.message.name] ? -Float::MAX : 0
        numbers(script).any? { |number| !(least..(RangeError === crash.error ? LARGE : Float::MAX)).cover?(number) }
      end

      def refusal?(script, crash) = @refusals.key?([script.message.name, crash.exception])

      def frozen_on_purpose?(script, crash)
        is_plain = crash.message.match?(/frozen (String|Array|Hash)/)
        FrozenError === crash.error && (!is_plain || script.line.include?(".freeze"))
      end

      def internal?(script, _crash) = @surface.internal?(script.origin)

      # Where callers give values of many classes, a nil that comes of one more is still the method's own.
      def of_another_class?(script, crash)
        return true if script.guesses.any? && crash.unfit_class && !crash.about_nil?

        foreign = parts(script).grep(Script::Argument).select(&:foreign?) - compared(script)
        foreign.any? { |argument| !argument.slot.open? || !crash.about_nil? || argument.ruby.include?("nil") }
      end

      def compared(script) = COMPARISONS.include?(script.message.name) ? script.message.positional : []

      # A unit test gives a part of the project only what that test needs, and a guess gives a record no more.
      def half_made?(script, crash)
        return false unless crash.about_nil?
        return true if @basis == :guess && @surface.made_in(script.line).any? { |klass| Model.builder_for(klass) }

        parts(script).filter_map { |part| assembled(part) }.grep(Class).any? { |klass| @surface.inner_class?(klass) }
      end

      # The class that this part makes an instance of, from guesses or from options.
      def assembled(part)
        return part.klass if Search::Instance === part

        part.receiver.value if Script::Send === part && !part.object? && part.options?
      end

      # A bare Object has stood for a double, and a String may be made into a constant or a message.
      def named_by_input?(script, crash)
        return false unless NameError === crash.error && crash.error.name && !crash.about_nil?
        return true if crash.unfit_class == "Object" || script.line.include?(crash.message[/[\w:]*\z/].dump)

        name = crash.error.name.to_s
        script.line.match?(/\b#{Regexp.escape(name[/\w*/])}/) && !crash.source.include?(name.b)
      end

      def handed_in?(script, crash)
        return made_for_it?(script, crash) if crash.unfit_class

        given = parts(script).select { _1.children.empty? }.grep_v(Search::Message).grep_v(Rows::Local).map(&:value)
        Operands.at(crash.frame) { @runner.call(script) }.any? { |operand| given.any? { _1.eql?(operand) } }
      end

      # A call that makes an argument may give nil, or an object of another class, once its own arguments are varied.
      def made_for_it?(script, crash)
        return false if script.message.name == :<=> && !crash.about_nil?

        made = parts(script).grep(Search::Message).flat_map(&:children).flat_map { parts(_1) }.grep(Script::Send)
        made.any? { |call| Search::Runner.attempt { VM::Reflect.label(call.value.class) } == crash.unfit_class }
      end
    end
  end
end
