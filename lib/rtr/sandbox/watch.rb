# frozen_string_literal: true

module RTR
  module Sandbox
    # The seal where the kernel gives none: it stops the run just before a built-in method that is not listed.
    class Watch
      CALLS_BETWEEN_WEIGHINGS = 256
      PRINTING = %i[<< flush print printf putc puts sync= write].freeze
      private_constant :CALLS_BETWEEN_WEIGHINGS, :PRINTING

      def initialize(outputs)
        @outputs = outputs
        @allowed = {}.compare_by_identity
        @reading = Reading.new
        @calls = 0
        @most_bytes = Native::Sandbox.peak_bytes + MOST_BYTES
      end

      # A finalizer may run where no trace sees it, so the collector stays off.
      def start
        GC.disable
        TracePoint.new(:c_call, :call) { |call| see(call) }.enable
        @reading.install
      end

      # No event fires on a thread that is inside another trace's handler.
      def blind?
        before = @calls
        Native::Sandbox.peak_bytes
        @calls == before
      end

      private

      def see(call)
        weigh if ((@calls += 1) % CALLS_BETWEEN_WEIGHINGS).zero?
        return if (call.event == :call && !call.path.start_with?("<internal:")) || allowed?(call)

        Channel.stop("it calls #{call.method_id} of #{VM::Reflect.label(VM::Reflect.home(call.defined_class))}")
      rescue Exception # rubocop:disable Lint/RescueException -- the program could rescue it, and go on.
        Channel.stop("it makes a call that could not be judged")
      end

      def allowed?(call)
        holder = call.defined_class
        name = call.method_id
        known = (@allowed[holder] ||= {})
        known.fetch(name) { known[name] = library?(call) || AllowList.include?(holder, name) } ||
          ([IO, File].include?(VM::Reflect.home(holder)) && harmless_io?(call.self, name))
      end

      def harmless_io?(receiver, name) = printing?(receiver, name) || @reading.permits?(receiver, name)

      def printing?(receiver, name) = PRINTING.include?(name) && IO === receiver && @outputs.include?(receiver.fileno)

      # RubyGems marks its `require` as internal, but it is ordinary Ruby, whose own calls are seen.
      def library?(call) = call.event == :call && call.path.start_with?("<internal:/")

      def weigh = (Channel.stop(OUT_OF_MEMORY) if Native::Sandbox.peak_bytes > @most_bytes)
    end
  end
end
