# frozen_string_literal: true

require_relative "problem"

module RTR
  module CLI
    # The cache and the baseline of a command that has `@options` and `@paths`.
    module ProjectFiles
      private

      def cache = (RTR.configuration.cache || @paths.expand(".rtr/cache") if @options.cache?)

      def baseline_path = @paths.expand(@options.baseline || RTR.configuration.baseline || Baseline::DEFAULT)

      def read_baseline
        if @options.baseline && !@options.update_baseline? && !File.exist?(baseline_path)
          raise Problem, "#{@options.baseline}: no such file. --update-baseline writes one."
        end

        Baseline.read(baseline_path)
      end

      # The block gives the new one. It is read again, since another process may have written it meanwhile.
      def update_baseline
        StoredFile.exclusively(baseline_path) { yield(read_baseline).write(baseline_path) }
        warn "rtr: wrote #{@paths.show(baseline_path)}"
        SUCCESS
      rescue SystemCallError => e
        raise Problem, "#{@paths.show(baseline_path)}: #{StoredFile.describe(e)}"
      end
    end
  end
end
