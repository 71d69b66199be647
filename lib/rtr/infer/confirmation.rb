# frozen_string_literal: true

require_relative "../search"

module RTR
  module Infer
    # Has the last word on a suspected bug, by running its line in a sandbox.
    class Confirmation
      LONGEST = 160
      # A leap day, the ends of a month and of a year, and the start of one.
      INSTANTS = [[2024, 2, 29, 12], [2025, 1, 31, 12], [2024, 12, 31, 23, 59, 59], [2025, 1, 1]].freeze
      private_constant :LONGEST, :INSTANTS

      def initialize(suspect, catalogue)
        @suspect = suspect
        @catalogue = catalogue
      end

      # The error's `message` and whether it is `confirmed`, or nil if it is no bug. A line that must set the clock
      # comes back as `ruby`.
      def verdict
        return if loadable?

        found = @suspect[:is_timely] ? at_some_time : at_present
        found if found && (@suspect[:culprit] != "nil" || about_nil?(found[:message]))
      end

      private

      def at_present
        seen = sealed { run(@suspect[:ruby]) }
        message = String === seen ? seen : (predicted unless seen || @suspect[:is_runnable])
        { message:, confirmed: String === seen } if message
      end

      def at_some_time
        ruby = sealed { INSTANTS.lazy.filter_map { |fields| failing_at(Time.utc(*fields)) }.first }
        message = ruby && sealed { run(ruby) }
        { message:, confirmed: true, ruby: } if String === message
      end

      def failing_at(instant)
        Search::Pins.set(instant, Search::Pins::SEED)
        [*Search::Pins.ruby(instant, nil), @suspect[:ruby]].join("; ") if String === run(@suspect[:ruby])
      end

      def sealed(&work) = Replay.attempt { |session| session.building { work.call } }.value

      # With no real receiver to look at, a method that any class has may be one that a subclass provides.
      def predicted
        message, missing = @suspect.values_at(:message, :missing)
        message unless missing && !about_nil?(message) && @catalogue.any_defines?(missing.to_sym)
      end

      def about_nil?(message) = message&.match?(/\bnil\b|NilClass/)

      # The message, or :no_bug, or nil if something else went wrong first.
      def run(ruby)
        RubyVM::InstructionSequence.compile(ruby, Replay::Line::PATH).eval
        :no_bug
      rescue StandardError => e
        (left_open?(e) ? :no_bug : describe(e)) if expected?(e)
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
        return false if !(NameError === error) || nil.equal?(error.receiver)

        base = Module === error.receiver ? VM::Reflect.singleton(error.receiver) : VM::Reflect.class_of(error.receiver)
        VM::Descendants.of(base).any? { |below| VM::Reflect.defines?(below, error.name) }
      end

      # A library may leave it to its user to require another.
      def loadable?
        name = @suspect[:missing]
        constant? && [name, name.gsub(/(?<=[a-z])(?=[A-Z])/, "_")].any? { $LOAD_PATH.resolve_feature_path(_1.downcase) }
      end

      def constant? = @suspect[:exception] == "NameError" && @suspect[:missing]&.match?(/\A[[:upper:]]/)

      # A NameError's own message runs the receiver's `inspect`.
      def describe(error)
        return error.message[/.*/][0, LONGEST] unless NameError === error
        return "uninitialized constant #{error.name}" if constant?

        "undefined method `#{error.name}' for #{Check::Show.value(error.receiver, 0)}"
      end
    end
  end
end
