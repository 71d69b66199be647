# frozen_string_literal: true

module Fuzz
  # Writes a random method body from a grammar. In a rule, `<kind>` stands for an expression of that kind.
  class Generator
    # The rules of each kind, from a directory's grammar.txt.
    def self.read(directory)
      File.read(File.join(directory, "grammar.txt")).split(/^= /).drop(1).to_h do |section|
        kind, *rules = section.lines(chomp: true).grep_v(/\A(#|\z)/)
        [kind, rules]
      end
    end

    GRAMMAR = read(__dir__).freeze
    PLACEHOLDER = /<([a-z]+|new [a-z]+|[a-z]+ variable)>/
    KINDS = %w[int int int int float maybe symbol string ints ints table box bool].freeze

    Variable = Struct.new(:name, :kind)

    attr_reader :parameters, :result

    def initialize(random, grammar: GRAMMAR, kinds: KINDS)
      @random = random
      @grammar = grammar
      @kinds = kinds
      @names = 0
      @parameters = Array.new(random.rand(1..3)) { variable(pick(kinds)) }
      @parameters << variable(@parameters.last.kind) if random.rand < 0.2
      @result = pick([*kinds - %w[box], *@parameters.map(&:kind) - %w[box]])
    end

    def body
      scope = parameters.dup
      steps = Array.new(@random.rand(0..3)) { @random.rand < 0.4 ? declaration(scope) : expand("step", scope, 3) }
      [*steps, expand(result, scope, 2)]
    end

    private

    def pick(choices) = choices.sample(random: @random)

    def variable(kind) = Variable.new("#{kind[0]}#{@names += 1}", kind)

    def declaration(scope, kind = pick(@kinds))
      fresh = variable(kind)
      "#{fresh.name} = #{expand(fresh.kind, scope, 2)}".tap { scope << fresh }
    end

    def expand(kind, scope, depth)
      known = scope.select { |candidate| candidate.kind == kind }
      return pick(known).name if known.any? && @random.rand < (depth.positive? ? 0.35 : 0.85)

      kinds = scope.map(&:kind)
      rules = @grammar.fetch(kind).select { |rule| usable?(rule, kinds, depth) }
      fill(pick(rules), scope.dup, depth - 1)
    end

    def usable?(rule, kinds, depth)
      return !rule.match?(PLACEHOLDER) unless depth.positive?

      !rule.include?(" variable>") || (rule.scan(/<([a-z]+) variable>/).flatten - kinds).empty?
    end

    # `<new int>` binds a variable for the rest of the rule, which `@` names again.
    def fill(rule, scope, depth)
      latest = nil
      rule.gsub(/#{PLACEHOLDER}|@(?!\w)/o) do |text|
        case text.delete("<>").split
        in ["@"] then latest
        in ["new", kind] then latest = (scope << variable(kind)).last.name
        in [kind, "variable"] then pick(scope.select { |candidate| candidate.kind == kind }).name
        in ["result"] then expand(result, scope, 0)
        in [kind] then expand(kind, scope, depth)
        end
      end
    end
  end
end
