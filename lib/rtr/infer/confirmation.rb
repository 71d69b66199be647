# frozen_string_literal: true

module RTR
  module Infer
    # Runs a suspected bug's own Ruby in quarantine, and says whether it fails as the engine expects.
    class Confirmation
      LONGEST = 160
      private_constant :LONGEST

      def initialize(suspect, world)
        @suspect = suspect
        @world = world
      end

      # The real error's message, or nil if it is not the bug that was expected.
      def message
        code = TOPLEVEL_BINDING.dup.eval("proc { #{@suspect[:ruby]} }", __FILE__, __LINE__) # proc { Sums.mean([]) }
        Quarantine.value { |watch| silenced(@world.dispatch.inert.keys) { run(watch, code) } }
      rescue SyntaxError
        nil
      end

      private

      def silenced(inert, &)
        return yield if inert.empty?

        (owner, name), *others = inert
        VM::Interception.during(@world.find(owner), name, ->(_place) {}) { silenced(others, &) }
      end

      def run(watch, code)
        watch.call(code)
        nil
      rescue StandardError => e
        text = describe(e) if expected?(e) && !(NameError === e && (left_open?(e) || loadable?(e)))
        text if @suspect[:culprit] != "nil" || text&.match?(/\bnil\b|NilClass/)
      end

      def expected?(error)
        VM::Reflect.label(error.class) == @suspect[:exception] && at_place?(error) &&
          (@suspect[:missing].nil? || error.name.to_s == @suspect[:missing])
      end

      # A call that spans several lines may be reported at any of them.
      def at_place?(error)
        place = @suspect[:place]
        error.backtrace_locations.to_a.any? do |frame|
          frame.path == place[:file] && frame.lineno.between?(place[:line], @suspect[:last_line])
        end
      end

      # A base class may call what only its subclasses define.
      def left_open?(error)
        return false if nil.equal?(error.receiver)

        base = Module === error.receiver ? VM::Reflect.singleton(error.receiver) : VM::Reflect.class_of(error.receiver)
        VM::Descendants.of(base).any? { |below| VM::Reflect.defines?(below, error.name) }
      end

      # A library may leave it to its user to require another.
      def loadable?(error)
        constant?(error) && [error.name.to_s, error.name.to_s.gsub(/(?<=[a-z])(?=[A-Z])/, "_")].any? do |feature|
          $LOAD_PATH.resolve_feature_path(feature.downcase)
        end
      end

      def constant?(error) = !(NoMethodError === error) && error.name.match?(/\A[[:upper:]]/)

      # A NameError's own message runs the receiver's `inspect`.
      def describe(error)
        return error.message[/.*/][0, LONGEST] unless NameError === error
        return "uninitialized constant #{error.name}" if constant?(error)

        "undefined method `#{error.name}' for #{Check::Show.value(error.receiver, 0)}"
      end
    end
  end
end
