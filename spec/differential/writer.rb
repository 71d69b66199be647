# frozen_string_literal: true

require_relative "../fuzz/generator"
require_relative "program"

module Differential
  # Writes one method.
  class Writer < Fuzz::Generator
    STATEMENTS = %w[step call call loop recovery interlude twice].freeze

    # `parts` is filled with the kind of each piece of code that is written, for the shrinker.
    def initialize(random, parts, theme, **options)
      super(random, **options)
      @parts = parts
      @theme = theme
      @keywords = theme.name == "keywords" ? pick([1, 2, 4, 4]).clamp(..parameters.size) : 0
      @gathers = @keywords.positive? && random.rand < 0.6
      allow("int" => ["options.keys.index(:#{parameters.last.name})"] * 12) if @gathers
      @result = "box" if random.rand < 0.15
    end

    # The rules that call a method, for each kind that they serve as.
    def self.calls(routine, arguments = routine.parameters.map { |parameter| "<#{parameter.kind}>" })
      blocks = ["<update>; <int>", "<step>; <int>", "<int>"].map { " { |<new int>| #{_1} }" if routine.yields }
      rules = blocks.zip(["", "", "<box>."], argument_lists(routine, arguments).cycle).map do |block, receiver, list|
        "#{receiver}#{routine.name}(#{list.join(", ")})#{block}"
      end
      ["step", "call", *(routine.result unless routine.role == :opaque)].to_h { |kind| [kind, rules] }
    end

    # With the keywords in each of two orders.
    def self.argument_lists(routine, arguments)
      keywords = routine.keyword_names.zip(arguments.last(routine.keywords)).map { |pair| pair.join(": ") }
      [keywords, keywords.reverse].map { |order| arguments.first(routine.positional_names.size) + order }
    end

    # It gives back all its variables, so that a wrong value shows wherever it is.
    def subject(yields:)
      allow_yields if yields
      parameters << variable("rack") if @theme.name == "rack"
      scope = parameters.dup
      lines = locals(scope) + statement_kinds.map { |kind| statement(kind, scope) }
      shown = [expand(result, scope, 2), *scope.map(&:name), *@theme.observations, *("options.keys" if @gathers)]
      routine("call", :subject, yields, [*lines, "[#{shown.join(", ")}]"])
    end

    def callee(name, role)
      yields = role != :opaque && @random.rand < 0.25
      allow_yields if yields
      recurs = @random.rand < (role == :plain ? 0.7 : 0.2)
      base = recurs ? recursion(routine(name, role, yields, [])) : []
      routine(name, role, yields, base + short_body)
    end

    def override(parent)
      adopt(parent.parameters, parent.result, keywords: parent.keywords)
      allow_yields if parent.yields
      allow(result => ["super"] * 8, "effect" => ["super"] * 4)
      routine(parent.name, :override, parent.yields, short_body)
    end

    # The block can reach all that the subject is given.
    def block(subject)
      adopt([Variable.new("x", "int"), *subject.parameters], "int")
      routine("block", :block, false, short_body)
    end

    private

    def routine(name, role, yields, lines)
      Routine.new(name:, role:, parameters:, result:, yields:, lines:, keywords: @keywords, gathers: @gathers)
    end

    # Those of the theme take the place of others.
    def statement_kinds
      count = pick([1, 1, 1, 2, 2, 3]) - [@theme.statements.size, 1].min
      (Array.new(count) { pick(STATEMENTS) } + @theme.statements).shuffle(random: @random)
    end

    def adopt(parameters, result, keywords: 0)
      @grammar = @grammar.merge("int" => @grammar["int"].grep_v(/\Aoptions/))
      @keywords = keywords
      @gathers = false
      @parameters = parameters
      @result = result
      @names = 10
    end

    # Holding on to what the fields held shows what becomes of those objects once the fields are set.
    def locals(scope)
      held = [%w[ints @items], ["box", pick(["(@link || self)", "Box.new(1)"])]].select { @random.rand < 0.6 }
      held.map { |kind, code| "#{(scope << variable(kind)).last.name} = #{code}" } +
        ["int", *@kinds.sample(@random.rand(0..1), random: @random)].map { |kind| declaration(scope, kind) }
    end

    # "twice" keeps the results of one call from before and after a change, which a pure callee may tell apart.
    def statement(kind, scope)
      return relay(scope) if kind == "relay"
      return expand(kind, scope, 3) unless kind == "twice"

      call, change = %w[call effect].map { |part| expand(part, scope, 1) }
      first, second = Array.new(2) { (scope << variable("any")).last.name }
      "#{first} = #{call}; #{change}; #{second} = #{call}"
    end

    # A value is handed down a row of variables, one place each round, so the last has it only in a late round.
    def relay(scope)
      seen = (scope << variable("any")).last.name
      first, late, use = fill(pick(@grammar["relay"]), scope.dup, 1).split(" ~ ")
      row = Array.new(@random.rand(2..6)) { variable("any").name }
      body = [use.sub("$", "(#{seen} = #{row.first})"), *[*row, late].each_cons(2).map { |pair| pair.join(" = ") }]
      "#{[seen, *row, first].join(" = ")}; #{rounds(row.size + 1, scope)} #{body.join("; ")} end"
    end

    def rounds(least, scope) = fill(pick(@grammar["rounds"]).sub("$", least.to_s), scope.dup, 0)

    def short_body
      scope = parameters.dup
      kinds = %w[step effect effect call] + @theme.callee_statements
      lines = Array.new(pick([0, 1, 1, 2])) { expand(pick(kinds), scope, 2) }
      [*lines, expand(result, scope, 1)]
    end

    def allow(rules) = @grammar = @grammar.merge(rules) { |_, old, new| old + new }

    def allow_yields = allow(%w[int step effect call].to_h { |kind| [kind, ["yield(<int>)"] * 6] })

    # The base case, and a call of itself.
    def recursion(routine)
      others = parameters.map { |parameter| "<#{parameter.kind}>" }
      parameters.unshift(Variable.new("n", "int"))
      base = "return #{expand(result, parameters, 0)} if n <= 0"
      calls = Writer.calls(routine, ["n - 1", *others])
      allow(calls)
      [base, fill(pick(calls["call"]), parameters.dup, 0)]
    end

    def expand(kind, scope, depth) = super.tap { |code| @parts[code] = kind }
  end
end
