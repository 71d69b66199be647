# frozen_string_literal: true

require_relative "../live/session"
require_relative "../optional"
require_relative "palette"

module RTR
  module CLI
    # `rtr verify --watch`.
    class Watch
      # Seconds in which an editor is taken to finish one save.
      SETTLING = 0.02
      private_constant :SETTLING

      def initialize(out, arguments, options)
        @out = out
        @palette = Palette.new(out)
        @arguments = [*("--terminal" if Palette.terminal?(out)), *arguments]
        @options = options
        @shown = nil
      end

      # Until it is interrupted.
      def run
        refuse_options
        Optional.load("listen", "--watch")
        session = nil
        listener = ::Listen.to(*directories, wait_for_delay: SETTLING) { |*changes| session&.saved(changes.flatten) }
        listener.start
        (session = Live::Session.new(Dir.pwd, @arguments) { |state| show(state) if state.done }).wait
      rescue Error => e
        raise Problem, e.message
      ensure
        session&.stop
      end

      private

      def refuse_options
        return if @options.format == :text && !@options.update_baseline? && !@options.emit_specs && !@options.shard

        raise Problem, "--watch prints text, and does not go with --format, --shard, --update-baseline or --emit-specs"
      end

      def directories
        named = @options.paths.map do |path|
          raise Problem, "#{path}: no such file or directory" unless File.exist?(path)

          File.realpath(File.directory?(path) ? path : File.dirname(path))
        end
        all = [File.realpath("."), *named].uniq
        all.reject { |directory| all.any? { |other| directory.start_with?("#{other}/") } }
      end

      # A full load seldom has more to say than the quick answer before it.
      def show(state)
        news = [state.findings.transform_values { _1.values_at(:verdict, :code, :at) }, state.problems]
        if state.provisional || news != @shown
          @out.puts "", state.summary[:report] || state.problems.map { |problem| "rtr: #{problem[:message]}" }
        end
        @out.puts @palette.paint(:faint, state.provisional ? "Confirming by a full load..." : "Watching for changes.")
        @shown = (news if state.provisional)
      end
    end
  end
end
