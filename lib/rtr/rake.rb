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
        status = CLI.status_of { CLI::Output.borrow { |out| run(out, flags) } }
        status == CLI::SUCCESS ? CLI::Exits.release : CLI::Exits.finish(status)
      end

      private

      def run(out, flags)
        RTR.configuration.deferring do
          CLI::Verify.new(out).run([*flags, *arguments]) do
            ::Rake::Task[:environment].invoke if ::Rake::Task.task_defined?(:environment)
          end
        end
      end

      def arguments
        given = ENV.to_h.reject { |_, value| value.empty? }
        [*FLAGS.flat_map { |variable, flag| given.key?(variable) ? [flag, given[variable]] : [] },
         *("--strict" unless %w[0 false].include?(given.fetch("STRICT", "0"))),
         *given["EXCLUDE"]&.split(",")&.map { |pattern| "--exclude=#{pattern}" }, "--", *given["PATHS"]&.split(",")]
      end
    end

    namespace :rtr do
      desc "Prove or refute every annotated method (STRICT=1, FORMAT=, ONLY=, PATHS=, EXCLUDE=, JOBS=, SHARD=)"
      task(:verify) { verify }

      desc "Accept the present verdicts, by writing them to the baseline"
      task(:baseline) { verify("--update-baseline") }
    end
  end
end
