# frozen_string_literal: true

require_relative "pool"
require_relative "plain_type"
require_relative "infer/target"
require_relative "infer/catalogue"
require_relative "infer/world"
require_relative "infer/confirmation"
require_relative "infer/finding"
require_relative "infer/engine"
require_relative "infer/annotations"

module RTR
  # Finds out what methods with no annotations need and do. docs/infer.md says how.
  module Infer
    BATCH = 32
    MEMORY = Pool::MemoryLimits.new(150, 350).freeze
    GAPS = { died: "ended the process that studied it", memory: "takes more than #{MEMORY.hard} MB" }.freeze
    private_constant :BATCH, :MEMORY, :GAPS

    class << self
      # A finding for each target, in order. Each is waited for inside `progress.during`.
      #
      # Each batch has a process of its own, which bounds the memory that a long run takes. The batches are the same for
      # any number of jobs. A class's methods are neighbours, as they share its constructor.
      def findings(targets, catalogue, progress, budget:, jobs:)
        catalogue.prepare
        ordered = targets.group_by { |target| target.home.__id__ }.values.flatten(1)
        engine = Engine.new(catalogue, budget)
        pool = Pool.new(ordered.each_slice(BATCH), jobs:, singly: true, memory: MEMORY) { [engine.infer(_1.first)] }
        found = {}.compare_by_identity
        ordered.each { |target| found[target] = progress.during(target.label) { take(pool, target) } }
        found.values_at(*targets)
      ensure
        pool&.stop
      end

      private

      def take(pool, target)
        outcome = pool.take(target)
        Pool::Lost === outcome ? Finding.none(target, GAPS.fetch(outcome.cause)) : outcome
      end
    end
  end
end
