# frozen_string_literal: true

require_relative "../fuzz/claims"
require_relative "source"
require_relative "theme"
require_relative "writer"

module Differential
  # Makes up a program. Each uses a random few of the grammar's rules, so that those meet each other often.
  class Author
    Variable = Fuzz::Generator::Variable

    OWN_RULES = Fuzz::Generator.read(__dir__).freeze
    COMMON_KINDS = %w[int int int ints ints box box box boxes bool maybe].freeze
    # These are slow to solve for, so a program has at most one.
    RARE_KINDS = %w[float string table].freeze
    ROLES = %i[plain verified verified modular modular trusted opaque].freeze
    TIERS = [:field, :field, *Source::TIERS.keys].freeze
    RAISES = [[], [], %w[Stop], %w[Stop], %w[Halt], %w[Stop ZeroDivisionError], %w[Stop IndexError FrozenError],
              %w[StandardError]].freeze
    DECLARATIONS = {
      "@value": ["v >= 0", "v >= -2", "v <= 6", "v != -1"],
      "@items": ["v.size <= 3", "v.all? { |e| e >= -4 }", "!v.empty?"],
      invariant: ["@value >= 0", "@value < 7", "@value + @items.size >= 1", "@items.size <= @value + 3",
                  "@link.nil? || @link.value >= 0", "@link.nil? || @link.value <= @value + 3"]
    }.flat_map { |kind, texts| [kind].product(texts) }.freeze
    STATE = [Variable.new("self", "box"), Variable.new("@items", "ints")].freeze

    # The kind of each piece of code in the program.
    attr_reader :parts

    def initialize(random)
      @random = random
      @parts = {}
      rare = RARE_KINDS.sample(random.rand < 0.3 ? 1 : 0, random:)
      @kinds = COMMON_KINDS + (rare * 3)
      # A subclass doubles the cases of every object, and with them the engine's work.
      @classes = random.rand < 0.4 ? %w[Box Box Crate] : %w[Box]
      @theme = Theme::ALL.sample(random:)
      @grammar = grammar_without(RARE_KINDS - rare)
    end

    def program
      callees = callee_names.flat_map { |name| callee(name) }
      subject = writer.subject(yields: @random.rand < 0.25)
      routines = [*callees, (writer.block(subject) if subject.yields), subject].compact
      clauses = (declarations + routines.flat_map { |routine| clauses(routine) }).uniq
      Program.new(routines:, clauses:, fields: @theme.fields, subclass: subclass?, constructor:, tiers:)
    end

    private

    def pick(choices) = choices.sample(random: @random)

    def some(choices, most) = choices.sample(@random.rand(0..most), random: @random)

    def writer = Writer.new(@random, parts, @theme, grammar: @grammar, kinds: @kinds)

    def callee_names = %w[alpha beta gamma].first([pick([0, 1, 1, 2, 2, 3]), @theme.statements.count("call")].max)

    def subclass? = @classes.include?("Crate")

    def constructor = ([pick(@classes), pick(OWN_RULES["initialize"])] if @theme.name == "constructor")

    def tiers = Array.new(@theme.name == "rack" ? @random.rand(1..6) : 0) { pick(TIERS) }

    def grammar_without(kinds)
      shared = thinned(Fuzz::Generator::GRAMMAR, pick([0.1, 0.25, 0.5]))
      rules = shared.merge(thinned(OWN_RULES.slice(*shared.keys), 0.5)) { |_, old, new| old + new }
      unwanted = [/<(new )?#{Regexp.union(kinds)}\b/, *(CONSTANTS.keys if @random.rand < 0.7)]
      OWN_RULES.merge(rules).transform_values { |choices| choices.grep_v(Regexp.union(unwanted)) }
    end

    def thinned(grammar, share)
      grammar.transform_values do |rules|
        rules.select { |rule| !rule.match?(Fuzz::Generator::PLACEHOLDER) || @random.rand < share }
      end
    end

    # Later methods may call it.
    def callee(name)
      routine = writer.callee(name, pick(ROLES))
      routine = routine.with(overload: pick(conditions(routine.parameters))) if @theme.name == "overloads"
      override = writer.override(routine) if subclass? && @random.rand < 0.4
      @grammar = @grammar.merge(Writer.calls(routine)) { |_, old, new| old + (new * 2) }
      [routine, override].compact
    end

    # An invariant about another object multiplies the engine's work, so few programs may have one.
    def declarations
      return DECLARATIONS.filter_map { Clause.new("Shelf", *_1) if _1.first == :@items } if @theme.name == "rack"

      choices = @random.rand < 0.25 ? DECLARATIONS : DECLARATIONS.reject { |_, text| text.include?("@link") }
      some(choices, 4).map { |kind, text| Clause.new(pick(@classes), kind, text) }
    end

    def clauses(routine)
      holders = { routine.name => candidates(routine) }
      holders[routine.overload_name] = candidates(routine).slice(:post, :frame) if routine.overload
      holders.flat_map do |holder, kinds|
        kinds.flat_map { |kind, values| values.map { |value| Clause.new(holder, kind, value) } }
      end
    end

    def candidates(routine)
      parameters = routine.parameters
      return { frame: frames(parameters) } if routine.role == :subject
      return { post: some(posts(routine, parameters.first(1)), 4), frame: some([{}], 1) } if routine.role == :block
      return {} unless routine.annotated?

      { pre: some(conditions(parameters + STATE), 3), post: some(posts(routine, parameters), 8),
        frame: @random.rand < 0.7 ? frames(parameters) : [], raises: some(RAISES, 5) }
    end

    def conditions(variables)
      variables.flat_map { |one| Fuzz::Claims.about(one, variables - [one]).sample(4, random: @random) }
    end

    def posts(routine, parameters)
      variables = parameters + STATE
      changes = variables.flat_map do |variable|
        measure = Fuzz::Claims::MEASURES[variable.kind]&.sub("$", variable.name)
        measure&.include?(".") ? Fuzz::Claims.between(variable, Variable.new("old(#{measure})", "int")) : []
      end
      conditions([Variable.new("r", routine.result), *variables]) + changes
    end

    # From the narrowest, which stands for `pure: true`, to the widest.
    def frames(parameters)
      places = ["self", *parameters.select { |parameter| parameter.kind == "box" }.map(&:name)].product(@theme.fields)
      choices = [[], *Array.new(5) { some(places, places.size) }, places].sort_by.with_index { |it, at| [it.size, at] }
      choices.map { |chosen| chosen.sort.group_by(&:first).transform_values { |pairs| pairs.map(&:last) } }
    end
  end
end
