# frozen_string_literal: true

require_relative "claims"
require_relative "generator"
require_relative "inputs"
require_relative "meter"
require_relative "runtime"

module Fuzz
  # One program: made from a seed, given a claim that a few real runs suggest, verified, and then run many more times.
  class Trial
    RUNS = 150

    attr_reader :source

    def initialize(seed, timeout:)
      @seed = seed
      @timeout = timeout
      @random = Random.new(seed)
      @generator = Generator.new(@random)
      @parameters = @generator.parameters
      @body = @generator.body.join("\n    ")
      @pre = precondition
    end

    # The verdict, and what is wrong with it, if anything.
    def run
      @metered = metered
      @post = postcondition
      @source = program
      evaluate(@source)
      result = RTR::Prover.prove(RTR::Ledger.find(annotated)[:call]).result
      [result.verdict, complaint(result)]
    end

    private

    def names = @parameters.map(&:name).join(", ")

    def annotated = Fuzz.const_get("Program#{@seed}")

    def precondition
      *others, last = @parameters
      candidates = Claims.about(last, others) + others.flat_map { |parameter| Claims.about(parameter, []) }
      ["true", *candidates.sample(@random.rand(0..2), random: @random)].last(2).join(" && ")
    end

    def postcondition
      samples = runs(@random.rand(2..20)).reject { |_, result| result.is_a?(Exception) }
      candidates = Claims.about(Generator::Variable.new("r", @generator.result), @parameters)
      candidates += @parameters.flat_map { |parameter| Claims.about(parameter, []) }.sample(3, random: @random)
      candidates.shuffle(random: @random).find do |claim|
        holds = condition(claim, "r")
        samples.all? { |arguments, result| holds.call(*arguments, result) }
      end || "true"
    end

    def program
      typed = @parameters.map { |parameter| "#{Inputs::TYPES[parameter.kind]} #{parameter.name}" }.join(", ")
      signature = "(#{typed} { #{@pre} }) -> #{Inputs::TYPES[@generator.result]} r { #{@post} }"
      <<~RUBY
        class Program#{@seed}
          extend RTR::Annotate
          include Library
          type '#{signature}', timeout: #{@timeout}
          def call(#{names})
            #{@body}
          end
        end
      RUBY
    end

    def complaint(result)
      return result.reason if result.reason&.include?("internal error")
      return reproduce(result.counterexample) if result.counterexample&.confirmed?
      return unless result.proved?

      _, outcome, inputs = runs(RUNS).find { |arguments, value| breaks?(arguments, value) }
      "it is proved, but #{inputs} gives #{outcome.inspect}" if inputs
    end

    # The counterexample is plain Ruby, so it can be pointed at a recorder of its arguments.
    def reproduce(example)
      annotated.prepend(Module.new { define_method(:call) { |*arguments| arguments } })
      arguments = TOPLEVEL_BINDING.dup.eval(example.ruby)
      return "#{example} does not fit the precondition" unless condition(@pre).call(*arguments)

      "#{example} does not break it" unless breaks?(arguments, attempt(arguments))
    rescue Meter::Exhausted
      nil
    rescue NameError, SyntaxError => e
      "#{example} does not run: #{e.message}"
    end

    def breaks?(arguments, result)
      return !result.is_a?(Stop) if result.is_a?(Exception)

      @fits ||= condition(@post, "r")
      !(Inputs.fits?(@generator.result, result) && @fits.call(*arguments, result))
    end

    # Each run that ends: its arguments as they are afterwards, its result or exception, and how its arguments began.
    def runs(count)
      inputs = Inputs.new(@random)
      admits = condition(@pre)
      Array.new(count) { inputs.arguments(@parameters.map(&:kind)) }.filter_map do |arguments|
        next unless admits.call(*arguments)

        before = arguments.inspect
        [arguments, attempt(arguments), before]
      rescue Meter::Exhausted
        nil
      end
    end

    def attempt(arguments) = Meter.run { @metered.new.call(*arguments) }

    # The same body with no annotation.
    def metered
      body = evaluate("proc { |#{names}| #{Meter.fit(@body)} }")
      Class.new { include Library }.tap { |copy| copy.define_method(:call, &body) }
    end

    def evaluate(code) = Fuzz.module_eval(code, "program_#{@seed}.rb", 1)

    def condition(text, *more)
      test = evaluate("->(#{[names, *more].join(", ")}) { #{text} }")
      lambda do |*values|
        test.call(*values)
      rescue StandardError
        false
      end
    end
  end
end
