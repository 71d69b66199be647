# frozen_string_literal: true

require_relative "infer"
require_relative "search"

%w[statements draft phrases code table term preconditions equations estimates postconditions bench author fields]
  .each { |name| require_relative "suggest/#{name}" }

module RTR
  # Writes contracts for methods that have none, and keeps those that are proved. See docs/suggest.md.
  module Suggest
    MEMORY = Pool::MemoryLimits.new(150, 500).freeze
    private_constant :MEMORY

    class << self
      # FieldTypes and then Suggestions. `drafts` are of the methods that are wanted, and `samples` the Observer's.
      # Each method is waited for inside `progress.during`.
      def for(drafts, fields, progress, samples:, jobs:)
        prepare(drafts.map(&:target))
        types = fields.types(drafts.map(&:target), jobs)
        measures = samples.group_by { |file, line, _| [file, line] }.transform_values { _1.map(&:last) }
        found = each_in_a_fork(drafts, progress, jobs) do |draft|
          Bench.load(types)
          Author.new(draft, measures.fetch([draft.target.file, draft.target.line], [])).contract
        end
        together(types, found, jobs)
      end

      private

      def prepare(targets)
        Batch.ready_to_fork
        Sandbox.warm_up
        targets.map(&:owner).uniq.each { |owner| World::Inferred.prepare(owner) }
      end

      # Annotating wraps the program's methods, and one method's trial must not help another's.
      def each_in_a_fork(drafts, progress, jobs)
        pool = Pool.new(drafts.map { [_1] }, jobs:, singly: true, memory: MEMORY) { |(draft)| [yield(draft)] }
        drafts.filter_map do |draft|
          contract = progress.during(draft.target.label) { pool.take(draft) }
          Suggestion.new(draft.target, *contract) if Array === contract
        end
      ensure
        pool&.stop
      end

      # What is printed is loaded and verified as a user would, until all of it holds.
      def together(types, suggestions, jobs)
        shares = suggestions.group_by.with_index { |_, index| index % jobs }.values
        pool = Pool.new(shares, jobs:, singly: true) { |(one)| [Bench.holds?(one, types + suggestions)] }
        kept = suggestions.select { |suggestion| pool.take(suggestion) == true }
        kept.size == suggestions.size ? types + kept : together(types, kept, jobs)
      ensure
        pool&.stop
      end
    end
  end
end
