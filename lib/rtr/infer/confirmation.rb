# frozen_string_literal: true

module RTR
  module Infer
    # Runs a suspected bug's own Ruby, which the engine has seen to make no call that it cannot follow.
    #
    # It runs in a fork, so that what it writes to constants and class-level state is lost.
    class Confirmation
      SECONDS = 10
      LONGEST = 160
      private_constant :SECONDS, :LONGEST

      def initialize(suspect, world)
        @suspect = suspect
        @world = world
      end

      # The real error's message, or nil if it is not the bug that was expected.
      def message = Child.value(SECONDS) { silenced(@world.dispatch.inert.keys) { run } }

      private

      def silenced(inert, &)
        return yield if inert.empty?

        (owner, name), *others = inert
        VM::Interception.during(@world.find(owner), name, ->(_place) {}) { silenced(others, &) }
      end

      def run
        TOPLEVEL_BINDING.dup.eval(@suspect[:ruby])
        nil
      rescue StandardError => e
        text = describe(e)
        text if expected?(e) && (@suspect[:culprit] != "nil" || text.match?(/\bnil\b|NilClass/)) && !left_open?(e)
      end

      def expected?(error)
        place = @suspect[:place]
        # A call that spans several lines may be reported at any of them.
        VM::Reflect.label(error.class) == @suspect[:exception] &&
          error.backtrace_locations.to_a.any? { |frame| frame.path == place[:file] && frame.lineno >= place[:line] }
      end

      # A base class may call what only its subclasses define.
      def left_open?(error)
        return false unless NameError === error && !nil.equal?(error.receiver)

        base = Module === error.receiver ? VM::Reflect.singleton(error.receiver) : VM::Reflect.class_of(error.receiver)
        VM::Descendants.of(base).any? { |below| VM::Reflect.defines?(below, error.name) }
      end

      # A NameError's own message runs the receiver's `inspect`.
      def describe(error)
        return error.message[/.*/][0, LONGEST] unless NameError === error

        "undefined method `#{error.name}' for #{Check::Show.value(error.receiver, 0)}"
      end
    end
  end
end
