# frozen_string_literal: true

require "timeout"
require_relative "fixtures"
require_relative "likeness"

module Catalogue
  # One call on particular values. Ruby runs it, and the verifier is asked whether what Ruby did can happen, and must.
  class Example
    NAMES = %w[a b c d].freeze
    BLOCK = /\A[{&]/

    def self.next_number = @number = @number.to_i + 1

    def initialize(template, choices)
      @inputs = {}
      choices = choices.dup
      @call = template.gsub(/\$[a-z]+/) do
        choice = choices.shift
        choice.match?(BLOCK) ? block(choice) : NAMES[@inputs.size].tap { |name| @inputs[name] = choice }
      end
    end

    def to_s = [*@inputs.map { |name, code| "#{name} = #{code}" }, @call].join("; ")

    # Runs it in Ruby. It is of no use if it never ends.
    def runs?
      @values = @inputs.transform_values { |code| evaluate(code) }
      @pins = pins
      @seen = []
      @outcome = Timeout.timeout(1) { attempt }
      @seen.size < 50
    rescue Timeout::Error
      false
    end

    def kind = [@raised, @outcome.class, @values.values.map(&:frozen?).first]

    def pinnable? = @pins.any?

    def real = "#{@raised ? "raises" : "gives"} #{@outcome.inspect}, yields #{@seen}, leaves #{@values.values}"

    # `:wrong` if the model excludes what Ruby did; else `:allowed` or `:unknown`. With the verifier's reason.
    def judge(pinned:)
      denial = verify("!r", pinned)
      return [:wrong, denial.reason] if denial.proved? || denial.reason.include?("internal error")

      denial.refuted? || denial.reason.include?("returns something") ? [:allowed] : [:unknown, denial.reason]
    end

    # Whether the model allows nothing else.
    def exact?(pinned:) = verify("r", pinned).proved?

    private

    def block(code) = code.start_with?("&") ? "(#{code})" : " #{code}"

    # A call's `(&block)` joins the arguments before it.
    def call = @call.sub(")(&", ", &")

    def evaluate(code) = Catalogue.module_eval(code, "catalogue.rb", 1)

    def attempt
      evaluate("->(#{["seen", *@inputs.keys].join(", ")}) { #{observed} }").call(@seen, *@values.values)
    rescue StandardError => e
      @raised = true
      e
    end

    # An Enumerator is known by what it goes on to yield.
    def observed = "r = (#{call}); (seen << [:enumerates, r.first(6)] if Enumerator === r && !r.equal?(a ||= nil)); r"

    # Each input that a type can describe, with the refinement that leaves it no other value.
    def pins
      typed = @values.select { |_, value| Likeness.type(value) }
      typed.to_h do |name, value|
        others = value.frozen? ? [] : typed.keys.take_while { |other| other != name }
        facts = [Likeness.test(name, value), *others.map { |other| "!#{name}.equal?(#{other})" }]
        [name, "(#{Likeness.type(value)}) #{name} { #{facts.join(" && ")} }"]
      end
    end

    def verify(claim, pinned)
      parameters = pinned ? @pins : {}
      type = evaluate <<~RUBY
        class Case#{Example.next_number}
          extend RTR::Annotate
          type #{"(#{parameters.values.join(", ")}) -> %any r { #{claim} }".dump}, timeout: 1, bound: 1
          def call(#{parameters.keys.join(", ")})
            #{@inputs.except(*parameters.keys).map { |name, code| "#{name} = #{code}" }.join("; ")}
            seen = []
            #{agreement} && #{effects}
          end
          self
        end
      RUBY
      RTR::Prover.prove(RTR::Ledger.find(type)[:call]).result
    end

    def agreement
      return "begin; #{observed}; rescue StandardError; false; else; #{result}; end" unless @raised

      rivals = [KeyError, NoMethodError, FrozenError, FloatDomainError].select { |rival| rival < @outcome.class }
      ["begin; #{observed}; false", *rivals.map { |rival| "rescue #{rival}; false" },
       "rescue #{@outcome.class}; true; rescue StandardError; false; end"].join("; ")
    end

    def result
      facts = [Likeness.test("r", @outcome)]
      if [String, Array, Hash, Set].include?(@outcome.class)
        facts << "r.frozen? == #{@outcome.frozen?}"
        facts += @values.map { |name, value| "r.equal?(#{name}) == #{@outcome.equal?(value)}" }
      end
      facts.join(" && ")
    end

    def effects = [["seen", @seen], *@values].map { |name, value| Likeness.test(name, value) }.join(" && ")
  end
end
