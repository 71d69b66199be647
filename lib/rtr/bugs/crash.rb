# frozen_string_literal: true

module RTR
  module Bugs
    # An accidental error, at the innermost line of the project's own that it passed.
    class Crash
      LONGEST = 160
      private_constant :LONGEST

      # Nil if the error was raised on purpose, or by the script's own call, or inside a library.
      def self.of(error, project)
        error = error.cause while project.wrapper?(error) && error.cause
        return unless Replay::Raises.origin(error) == :accidental

        frames = error.backtrace_locations.to_a.select { |frame| Uses.program_path?(frame.path) }
        frames = frames.take_while { |frame| frame.path != Replay::Line::PATH }
        # Ruby puts a wrong number of arguments at the callee.
        frames.shift if ArgumentError === error && error.message.match?(/\A(wrong number|missing key|unknown key)/)
        new(error, frames) if frames.any? && project.include?(frames.first.path)
      end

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

        error.message.match?(/\bnil\b|NilClass/) ? "NilClass" : "Object"
      end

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
