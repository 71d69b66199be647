# frozen_string_literal: true

module RTR
  # The slip of writing an annotation in a class that has not extended Annotate.
  module MissingExtend
    ANNOTATIONS = %i[type var_type invariant pre post predicate].freeze
    BODY = /\A(<class:|<module:|singleton class)/
    private_constant :ANNOTATIONS, :BODY

    class << self
      # What to do, if the error may come of that.
      def hint(error)
        return unless NoMethodError === error && ANNOTATIONS.include?(error.name) && Module === error.receiver

        home = VM::Reflect.home(error.receiver)
        "write `extend RTR::Annotate` in #{VM::Reflect.label(home)}, above its first annotation"
      rescue ArgumentError
        # One that the program raised itself has no receiver.
        nil
      end

      # Prints the hint when a class's body raises such an error. The error goes on its way as it is.
      def watch = @watch ||= TracePoint.new(:raise) { |event| mention(event.raised_exception) }.tap(&:enable)

      private

      def mention(error)
        text = hint(error) or return
        frame = error.backtrace_locations&.find { |each| each.base_label != "method_missing" }
        return unless frame && BODY.match?(frame.label) && !(@mentioned ||= []).include?(text)

        @mentioned << text
        warn "rtr: #{frame.path}:#{frame.lineno}: hint: #{text}"
      rescue StandardError
        nil
      end
    end
  end
end
