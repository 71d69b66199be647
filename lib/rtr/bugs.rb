# frozen_string_literal: true

require "digest/sha2"
require_relative "cache"
require_relative "infer"
require_relative "search"
require_relative "vm/syntax_tree"

%w[finding surface project libraries crash script rows request slot seeds runner operands blame texts edges
   variations suspects campaign guesses detours hunt hunts memory inference type_errors]
  .each { require_relative "bugs/#{_1}" }

module RTR
  # Finds bugs in code that has no annotations, by every analysis at once. See docs/check.md.
  module Bugs
    MEMORY = Pool::MemoryLimits.new(300, 700).freeze
    private_constant :MEMORY

    class << self
      # The Hunts, Inferences and TypeErrors that are to be done. `trees` are the Observer's scripts.
      # What is taken for misuse is looked for only if `all` is wanted.
      def jobs(project, trees, load_path:, all:)
        [*Hunts.of_tests(project, trees, all:), *Hunts.of_guesses(project, trees),
         *Inference.of(project, all:, tested: trees.any?), TypeErrors.new(project, load_path)]
      end

      # One Finding for each cause, the likeliest to be met first. Each job is waited for inside `progress.during`.
      def find(jobs, progress, cache:, processes:)
        memory = Memory.new(cache)
        VM::SyntaxTree.prepare
        Batch.ready_to_fork
        Sandbox.warm_up
        pool = Pool.new(jobs.map { [_1] }, jobs: processes, singly: true, memory: MEMORY) { [memory.recall(_1.first)] }
        jobs.flat_map { |job| progress.during(job.label) { take(pool, job) } }.sort_by(&:rank).uniq(&:cause)
      ensure
        pool&.stop
      end

      private

      def take(pool, job)
        outcome = pool.take(job)
        return outcome unless Pool::Lost === outcome

        warn "rtr: #{job.label} is left out, as its process #{outcome.cause == :memory ? "grew too large" : "died"}"
        []
      end
    end
  end
end
