# frozen_string_literal: true

require "digest/sha2"
require_relative "cache"
require_relative "infer"
require_relative "search"

%w[finding project libraries crash script request seeds runner blame texts variations campaign guesses detours hunt memory inference
   type_errors].each { |name| require_relative "bugs/#{name}" }

module RTR
  # Finds bugs in code that has no annotations, by every analysis at once. See docs/check.md.
  module Bugs
    MEMORY = Pool::MemoryLimits.new(300, 700).freeze
    private_constant :MEMORY

    class << self
      # One Finding for each cause, the likeliest to be met first. `trees` are the Observer's scripts.
      # Each job is waited for inside the block, which is given its label, the number of jobs, and a proc.
      def find(project, trees, load_path:, cache:, jobs:, all:)
        memory = Memory.new(cache)
        work = [*Hunt.of_tests(project, trees, all:), *Hunt.of_guesses(project, trees), *Inference.of(project, all:, tested: trees.any?),
                TypeErrors.new(project, load_path)]
        project.catalogue.prepare
        Batch.ready_to_fork
        Sandbox.warm_up
        pool = Pool.new(work.map { [_1] }, jobs:, singly: true, memory: MEMORY) { |(job)| [memory.recall(job)] }
        outcomes = work.map { |job| yield job.label, work.size, proc { pool.take(job) } }
        rank(outcomes.grep(Array).flatten)
      ensure
        pool&.stop
      end

      def rank(findings) = findings.sort_by(&:rank).uniq(&:cause)
    end
  end
end
