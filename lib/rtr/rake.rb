# frozen_string_literal: true

require "rake"
require "rtr"
require_relative "cli"
require_relative "recorder/tasks"

module RTR
  # `rtr:verify` and `rtr:baseline`. They run in Rake's process, so they also see what the Rakefile has loaded.
  module Tasks
    extend ::Rake::DSL

    FLAGS = { "FORMAT" => "--format", "ONLY" => "--only", "JOBS" => "--jobs", "SHARD" => "--shard" }.freeze
    private_constant :FLAGS

    class << self
      def verify(*flags)
        require_relative "cli/verify"
        status = with_standard_output do |out|
          RTR.configuration.deferring do
            ::Rake::Task[:environment].invoke if ::Rake::Task.task_defined?(:environment)
            CLI::Verify.new(out).run([*flags, *arguments])
          end
        end
        exit(status) unless status == CLI::SUCCESS
      rescue CLI::Problem => e
        warn "rtr: #{e.message}"
        exit(CLI::TROUBLE)
      end

      private

      def arguments
        given = ENV.to_h.reject { |_, value| value.empty? }
        [*FLAGS.flat_map { |variable, flag| given.key?(variable) ? [flag, given[variable]] : [] },
         *("--strict" unless %w[0 false].include?(given.fetch("STRICT", "0"))), "--", *given["PATHS"]&.split(",")]
      end

      # What the program prints as it loads goes to standard error.
      def with_standard_output
        out = $stdout.tap(&:flush).dup
        out.sync = true
        $stdout.reopen($stderr)
        yield out
      ensure
        $stdout.tap(&:flush).reopen(out)
        out.close
      end
    end

    namespace :rtr do
      desc "Prove or refute every annotated method (STRICT=1, FORMAT=, ONLY=, PATHS=, JOBS=, SHARD=)"
      task(:verify) { verify }

      desc "Accept the present verdicts, by writing them to the baseline"
      task(:baseline) { verify("--update-baseline") }
    end
  end
end
