# frozen_string_literal: true

module RTR
  module Bugs
    # An accidental error, at the innermost line of the project's own that it passed.
    class Crash
      LONGEST = 160
      IN_A_TEMPLATE = "ActionView::Template::Error"
      ARITY = /\A(wrong number|missing key|unknown key)/
      private_constant :LONGEST, :IN_A_TEMPLATE, :ARITY

      # Nil if the error was raised on purpose, or by the script's own call, or inside a library.
      def self.of(error, project)
        error = error.cause while error.cause && VM::Reflect.label(VM::Reflect.class_of(error)) == IN_A_TEMPLATE
        return unless Replay::Raises.origin(error) == :accidental

        frames = frames_of(error)
        new(error, frames) if frames.any? && project.include?(frames.first.path)
      end

      # Ruby puts a wrong number of arguments at the callee.
      def self.frames_of(error)
        frames = error.backtrace_locations.to_a.select { |frame| Uses.program_path?(frame.path) }
        frames = frames.take_while { |frame| frame.path != Replay::Line::PATH }
        ArgumentError === error && ARITY.match?(error.message) ? frames.drop(1) : frames
      end
      private_class_method :frames_of

      attr_reader :error

      def initialize(error, frames)
        @error = error
        @frames = frames
      end

      def frame = @frames.first

      def exception = VM::Reflect.label(VM::Reflect.class_of(error))

      # What all crashes of one cause have in common.
      def cause = [frame.path, frame.lineno, exception]

      def source = File.readlines(frame.path, encoding: Encoding::BINARY)[frame.lineno - 1].to_s

      def trace = @frames.map { |each| [each.path, each.lineno] }

      # A NameError's own message runs the receiver's `inspect`.
      def message
        return error.message[/.*/].scrub[0, LONGEST] unless NameError === error && error.name && receiver?
        return "uninitialized constant #{error.name}" if error.name.match?(/\A[[:upper:]]/)

        "undefined method `#{error.name}' for #{described(error.receiver)}"
      end

      # The class of the value at fault, if that is what is wrong.
      def unfit_class
        return VM::Reflect.label(VM::Reflect.class_of(error.receiver)) if NoMethodError === error && receiver?
        return unless TypeError === error || error.message.match?(/\A(comparison of|bad value for)/)

        error.message.match?(/\bnil\b|NilClass/) ? "NilClass" : "another class"
      end

      def about_nil? = unfit_class == "NilClass"

      private

      def receiver?
        error.receiver
        true
      rescue ArgumentError
        false
      end

      def described(value)
        return value.inspect if [nil, true, false].any? { |plain| plain.equal?(value) }

        Module === value ? VM::Reflect.label(value) : "an instance of #{VM::Reflect.label(VM::Reflect.class_of(value))}"
      end
    end
  end
end
