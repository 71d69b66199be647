# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods of a relation that read the database.
    #
    # Proofs know only the type of each answer. Counterexamples are tried against empty tables.
    module Queries
      UNTRIED = Model.new('def query(*) = __rtr_unsupported("needs rows in the database")')
      # A write to something that already exists is what keeps a counterexample from being run for real.
      # Inside an assertion, `modifies:` does not count it.
      EFFECT = "RTR.assert { __rtr_set(RTR, :database, true) }"
      # For each ghost: the type of its result, and what empty tables give.
      ANSWERS = {
        "count" => ["Integer n { n >= 0 }", "0"], "sum" => %w[Integer 0], "exists?" => ["%bool", "false"],
        "first" => ["nil or MODEL", "nil"], "find" => ["MODEL"], "to_a" => ["Array<MODEL>", "[]"]
      }.freeze
      # For each method: when its arguments are of the plain kind, and what it then gives.
      METHODS = {
        %w[count size length] => ["all.empty? && !block", "__rtr_count"],
        %w[exists? any? present? many? one?] => ["all.empty? && !block", "__rtr_exists?"],
        %w[empty? none? blank?] => ["all.empty? && !block", "!__rtr_exists?"],
        %w[first last take second] => ["all.empty?", "__rtr_first"],
        %w[first! last! take!] => ["all.empty?", "__rtr_find"],
        %w[find_by] => ["!all.empty?", "__rtr_first"],
        %w[find_by!] => ["!all.empty?", "__rtr_find"],
        %w[find] => ["all.size == 1 && !block && (Integer === all[0] || String === all[0])", "__rtr_find"],
        %w[to_a to_ary] => ["all.empty?", "__rtr_to_a"],
        %w[each] => ["all.empty? && block", "__rtr_to_a.each(&block)"],
        %w[select] => ["all.empty? && block", "__rtr_to_a.select(&block)"]
      }.flat_map { |names, parts| names.product([parts]) }.to_h.freeze
      private_constant :EFFECT, :ANSWERS, :METHODS

      class << self
        def stand_in(model, name)
          plain, result = name == "sum" ? sum(model) : METHODS[name]
          return unless plain

          Model.new("def query(*all, &block) = (#{plain}) ? #{result} : __rtr_other(*all, &block)",
                    assumptions: ["loading #{model.name} records changes nothing, and the query is not grouped"])
        end

        def ghost(model, name)
          type, empty = ANSWERS[name]
          return Model::Ghosts::Ghost.new(OPAQUE) unless type

          trial = empty ? Model.new("def query = (#{EFFECT}; #{empty})") : UNTRIED
          Model::Ghosts::Ghost.new(trial, "() -> #{type.sub("MODEL", "::#{model.name}")}", { modifies: [] })
        end

        private

        def sum(model)
          integers = Table.of(model).columns.values.select(&:integer?).map(&:field)
          ["block ? all.empty? : all.size == 1 && #{integers.inspect}.include?(all[0])",
           "(block ? __rtr_to_a.sum(&block) : __rtr_sum)"]
        end
      end
    end
  end
end
