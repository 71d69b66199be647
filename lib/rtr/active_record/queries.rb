# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods of a relation that use the database.
    #
    # Proofs know only the type of each answer. Counterexamples are tried against empty tables.
    class Queries
      # Ruby at which the engine gives up. `what` completes "it ...".
      def self.untried(what) = "__rtr_unsupported(#{what.dump})"

      UNTRIED = Model.new("def query(*) = #{untried("needs rows in the database")}")
      # A write to something that already exists is what keeps a counterexample from being run for real.
      # Inside an assertion, `modifies:` does not count it.
      EFFECT = "RTR.assert { __rtr_set(RTR, :database, true) }"
      # Counterexamples assume empty tables. FILLED marks that a row was written, and the next LOOKUP then gives up.
      FILLED = "__rtr_mark(:filled)"
      LOOKUP = "#{untried("needs rows in the database")} if __rtr_marked?(:filled); #{EFFECT}".freeze
      # For each ghost: the type of its result, and what empty tables give.
      ANSWERS = {
        "count" => ["Integer n { n >= 0 }", "0"], "exists?" => ["%bool", "false"], "first" => ["nil or MODEL", "nil"],
        "find" => ["MODEL"], "to_a" => ["Array<MODEL>", "[]"], "ids" => ["Array<Integer>", "[]"]
      }.freeze
      BARE = "all.empty? && !block"
      WITH_BLOCK = "all.empty? && block"
      # For each method: when its arguments are of a plain kind, and what it then gives.
      METHODS = {
        %w[count] => { "all.size < 2 && !block" => "__rtr_count", WITH_BLOCK => "__rtr_to_a.count(&block)" },
        %w[size length] => { BARE => "__rtr_count" },
        %w[update_all] => { "all.size == 1" => "__rtr_count" },
        %w[exists?] => { "all.size < 2" => "__rtr_exists?" },
        %w[any? many? one?] => { BARE => "__rtr_exists?", WITH_BLOCK => "__rtr_to_a.__send__(NAME, &block)" },
        %w[present?] => { BARE => "__rtr_exists?" },
        %w[none?] => { BARE => "!__rtr_exists?", WITH_BLOCK => "__rtr_to_a.none?(&block)" },
        %w[empty? blank?] => { BARE => "!__rtr_exists?" },
        %w[first last take] => { "all.empty?" => "__rtr_first",
                                 "all.size == 1 && Integer === all[0] && all[0] >= 0" => "__rtr_to_a.first(all[0])" },
        %w[second] => { "all.empty?" => "__rtr_first" },
        %w[first! last! take!] => { "all.empty?" => "__rtr_find" },
        %w[find_by] => { "!all.empty?" => "__rtr_first" },
        %w[find_by!] => { "!all.empty?" => "__rtr_find" },
        %w[find] => { "all.size == 1 && !block && (Integer === all[0] || String === all[0])" => "__rtr_find" },
        %w[to_a to_ary] => { "all.empty?" => "__rtr_to_a" },
        # It gives the relation's own Array, which may be frozen.
        %w[each] => { WITH_BLOCK => "(__rtr_to_a.each(&block); __rtr_some(:object))" },
        %w[select sum] => { WITH_BLOCK => "__rtr_to_a.__send__(NAME, &block)" },
        %w[find_each] => { WITH_BLOCK => "(__rtr_to_a.each(&block); nil)" },
        %w[new build create create! find_or_create_by find_or_create_by! find_or_initialize_by] =>
          { "all.size < 2 && !(Array === all[0]) && !block" => "__rtr_made(*all)" }
      }.flat_map { |names, forms| names.product([forms]) }.to_h.freeze
      CALCULATIONS = %w[pluck pick minimum maximum sum average].freeze
      NUMBERS = %w[Integer Float BigDecimal].freeze
      private_constant :ANSWERS, :BARE, :WITH_BLOCK, :METHODS, :CALCULATIONS, :NUMBERS

      def initialize(model)
        @model = model
      end

      def stand_in(name)
        forms = { **METHODS.fetch(name, {}), **by_columns(name) }
        return if forms.empty?

        clauses = forms.map { |plain, result| "return #{result} if #{plain}\n".gsub("NAME", name.to_sym.inspect) }
        assumptions = ["loading #{@model.name} records changes nothing, and the query is not grouped"]
        assumptions << "no unsaved #{@model.name} is among those whose `ids` are read" if name == "ids"
        assumptions << "no counter cache of #{@model.name} records is negative" if name == "size"
        Model.new("def query(*all, &block)\n#{clauses.join}__rtr_other_#{name}(*all, &block)\nend", assumptions:)
      end

      def ghost(name)
        # Making a record runs its callbacks.
        return Model::Ghosts::Ghost.new(UNTRIED, "(*%any) -> ::#{@model.name}") if name == "made"

        calculation, column = name.split("_", 2)
        type, empty = ANSWERS[name] || calculated(calculation, columns[column])
        return Model::Ghosts::Ghost.new(OPAQUE) unless type

        trial = empty ? Model.new("def query = (#{LOOKUP}; #{empty})") : UNTRIED
        Model::Ghosts::Ghost.new(trial, "() -> #{type.sub("MODEL", "::#{@model.name}")}", { modifies: [] })
      end

      private

      def columns = Table.of(@model).columns

      def by_columns(name)
        return { BARE => "__rtr_ids" } if name == "ids" && Table.of(@model).id&.kind == "Integer"
        return {} unless CALCULATIONS.include?(name)

        fields = columns.values.select { |column| calculated(name, column) }.map(&:field)
        one_column = "all.size == 1 && !block && #{fields.inspect}.include?(all[0])"
        { one_column => %(__send__("__rtr_#{name}_" + all[0].to_s)) }
      end

      # As in ANSWERS. The sum of no rows is an Integer or not, as the owner is new or not.
      def calculated(name, column)
        return unless column

        case name
        when "pluck" then ["Array<#{column.value_type}>", "[]"]
        when "pick" then [column.value_type, "nil"]
        when "minimum", "maximum" then [column.value_type, "nil"] unless [:enum, "%bool"].include?(column.kind)
        when "sum", "average" then arithmetic(name, column.kind) if NUMBERS.include?(column.kind)
        end
      end

      def arithmetic(name, kind)
        return ["nil or BigDecimal#{" or Float" if kind == "Float"}", "nil"] if name == "average"

        kind == "Integer" ? %w[Integer 0] : ["Integer or #{kind}"]
      end
    end
  end
end
