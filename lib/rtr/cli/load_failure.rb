# frozen_string_literal: true

require "rbconfig"
require_relative "hints"

module RTR
  module CLI
    # What went wrong in loading something, as one message with a place.
    class LoadFailure
      # An error is placed at the innermost frame that is in none of these.
      PLUMBING = [File.expand_path("../..", __dir__), *RbConfig::CONFIG.values_at("rubylibdir", "vendordir")]
                 .compact.map { |directory| File.join(directory, "") }.push("<internal:").freeze
      private_constant :PLUMBING

      # Nil if the block succeeds. `origin` names what it loads.
      def self.of(origin, paths)
        pid = Process.pid
        yield
        # The child of a `fork` with no block has now run all that it was meant to.
        exit unless Process.pid == pid
      rescue SignalException
        raise
      rescue Exception => e # rubocop:disable Lint/RescueException -- a file may raise anything.
        Process.pid == pid ? new(e, origin, paths) : raise
      end

      attr_reader :message, :hint

      def initialize(error, origin, paths)
        @error = error
        @features = $LOADED_FEATURES.size
        @origin = paths.show(origin)
        @message = paths.show(describe)
        @hint = Hints.for_error(error, paths)
      end

      def to_s = "#{message}#{"\n  while loading #{@origin}" unless message.include?(@origin)}#{hint}"

      # It wants a constant or a library, which some other file might have provided.
      def unmet? = NameError === @error || LoadError === @error

      # Whether it is worth another try.
      def may_be_met?
        return $LOADED_FEATURES.size > @features if NameError === @error

        LoadError === @error && !@error.path.nil? && !$LOAD_PATH.resolve_feature_path(@error.path).nil?
      end

      private

      def describe
        case @error
        when AnnotationError, SyntaxError then @error.message.chomp
        when SystemExit then "#{place || @origin}: the program exited while it was being loaded (#{summary})"
        else "#{place || @origin}: #{summary} (#{@error.class})"
        end
      end

      def summary = @error.message.scrub[/.*/]

      # Libraries wrap `require`, so a LoadError is placed in the body of a file or a class.
      def place
        frames = (Array(@error.backtrace) - caller).reject { |line| line.start_with?(*PLUMBING) }
        frame = (frames.find { |line| line.b.match?(/:in [`']</) } if LoadError === @error) || frames.first
        frame && (frame[/\A.*?:\d+/] || frame)
      end
    end
  end
end
