# frozen_string_literal: true

require_relative "infer"
require_relative "search"

%w[draft code table preconditions postconditions bench author fields].each { require_relative "suggest/#{_1}" }

module RTR
  # Writes contracts for methods that have none, and keeps those that are proved. See docs/suggest.md.
  module Suggest
    # Each of its `options` is Ruby.
    Suggestion = Struct.new(:target, :signature, :options) do
      def ruby
        owner = VM::Reflect.label(target.home)
        [Native.print_type_statement(owner, target.singleton?, target.name, signature), *options].join(", ")
      end

      def comments = ["@rtr #{signature}", *("@rtr #{options.join(", ")}" if options.any?)]
    end
    # The type of an instance variable. `target` is the constructor that sets it.
    FieldType = Struct.new(:target, :name, :type) do
      def ruby = "RTR.var_type #{VM::Reflect.label(target.home)}, :#{name}, '#{type}'"

      def comments = ["@rtr #{name}: #{type}"]
    end
    MEMORY = Pool::MemoryLimits.new(150, 500).freeze
    private_constant :MEMORY

    class << self
      # FieldTypes and then Suggestions. `drafts` are of the methods that are wanted, and `samples` the Observer's.
      # Each method is waited for inside the block, which is given its label and a proc.
      def for(drafts, catalogue, recording:, samples:, jobs:, &waiting)
        Batch.ready_to_fork
        Sandbox.warm_up
        drafts.map { |draft| draft.target.owner }.uniq.each { |owner| World::Inferred.prepare(owner) }
        fields = Fields.new(catalogue, recording).types(drafts.map(&:target), jobs)
        measures = samples.group_by { |file, line, _| [file, line] }.transform_values { _1.map(&:last) }
        found = each_in_a_fork(drafts, fields, jobs, waiting) do |draft|
          Author.new(draft, measures.fetch([draft.target.file, draft.target.line], [])).contract
        end
        together(jobs, fields, drafts.zip(found).filter_map { |draft, text| Suggestion.new(draft.target, *text) if Array === text })
      end

      private

      # Annotating wraps the program's methods, and one method's trial must not help another's.
      def each_in_a_fork(drafts, fields, jobs, waiting)
        pool = Pool.new(drafts.map { [_1] }, jobs:, singly: true, memory: MEMORY) do |(draft)|
          Bench.load(fields)
          [yield(draft)]
        end
        drafts.map { |draft| waiting.call(draft.target.label, proc { pool.take(draft) }) }
      ensure
        pool&.stop
      end

      # What is printed is loaded and verified as a user would, until all of it holds.
      def together(jobs, fields, suggestions)
        shares = suggestions.group_by.with_index { |_, index| index % jobs }.values
        pool = Pool.new(shares, jobs:, singly: true) { |(one)| [Bench.holds?(one, fields + suggestions)] }
        kept = suggestions.select { |suggestion| pool.take(suggestion) == true }
        kept.size == suggestions.size ? fields + kept : together(jobs, fields, kept)
      ensure
        pool&.stop
      end
    end
  end
end
