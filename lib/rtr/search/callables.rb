# frozen_string_literal: true

module RTR
  class Search
    # Draws what the method may call back: blocks, procs, and objects of a duck type. None of them has any effect.
    class Callables
      # Procs to draw from, by the number of their parameters.
      FUNCTIONS = {
        1 => ["|x| x", "|x| x + 1", "|x| -x", "|x| x.even?", "|x| x.to_s", "|x| x.size"],
        2 => ["|a, b| a + b", "|a, b| a <=> b", "|_, b| b"]
      }.transform_values { |bodies| bodies.map { |body| Opaque.compiled("proc { #{body} }") } }.freeze
      private_constant :FUNCTIONS

      def initialize(generator)
        @generator = generator
        @dice = generator.dice
      end

      # If it is `checked`, a result that does not fit ends the run and blames nobody. If not, each must surely fit.
      def proc_for(signature, frame, checked: false)
        return Opaque.compiled("proc { #{sure_result(signature, frame)} }") unless checked

        plain = @dice.size == Dice::SIMPLEST || signature.required != signature.parameters.size || @dice.chance?(0.4)
        varying = @dice.chance?(0.5) ? function(signature, frame.inner) : choice(signature, frame) unless plain
        varying || Opaque.compiled("proc { #{ruby(signature.result, frame)} }")
      end

      def duck(type, frame)
        definitions = type.signatures.map do |name, signature|
          "define_method(#{name.inspect}) { |*| #{sure_result(signature, frame)} }"
        end
        Opaque.compiled("Class.new { #{definitions.join("; ")} }.new")
      end

      private

      # One that fits whatever the arguments are. The binders around it may yet be varied, so it can use none.
      def sure_result(signature, frame)
        type = signature.result
        dependent = type.refinements.any? do |refinement|
          refinement.about_self? || refinement.outer.any? { |binder| refinement.ruby.match?(/\b#{binder}\b/) }
        end
        result = @generator.draw(type, frame) unless dependent || signature.block
        result && @generator.fits?(type, result, frame) ? result.ruby : Runner.abandon
      end

      def ruby(type, frame) = @generator.draw(type, frame).tap(&:value).ruby

      # A proc that gives one result for one argument, and another for all others.
      def choice(signature, frame)
        return unless signature.required == 1

        special = ruby(signature.parameters.first.type, frame)
        one, other = Array.new(2) { ruby(signature.result, frame) }
        Opaque.compiled("proc { |x| x == #{special} ? #{one} : #{other} }")
      end

      # One whose result fits for some arguments, at least.
      def function(signature, frame)
        function = @dice.pick(FUNCTIONS.fetch(signature.required, []))
        sample = @generator.message(:call, signature, frame)
        result = Opaque.new("") { sample.send_to(function.value) }
        function if function && @generator.fits?(signature.result, result, frame)
      end
    end
  end
end
