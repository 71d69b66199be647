# frozen_string_literal: true

module RTR
  class Search
    # An object of the program's: a call that makes it, and then some calls on it.
    class Instance < Expression
      attr_reader :klass, :steps

      # `maker` is a message to the class.
      def initialize(klass, maker, steps)
        super()
        @klass = klass
        @maker = maker
        @steps = steps
      end

      def children = [@maker, *steps]

      def with(children) = Instance.new(klass, children.first, children.drop(1))

      def near(dice) = with([@maker, *List.new(steps).near(dice).children])

      def varies? = steps.any?

      def simpler = Shrinker.sublists(steps).map { |fewer| with([@maker, *fewer]) }

      def value = admit(unfinished)

      # An object that breaks its own `var_type`s or invariants is no input.
      def admit(object)
        state = Check::State.of_object(object)
        breach = !state.empty? && Check.evaluating(nil) do
          state.field_breach(object, :caller, "", unset: true) || state.invariant_breach(object, :caller, "")
        end
        breach ? Runner.abandon : object
      end

      def unfinished
        object = @maker.send_to(klass)
        Runner.abandon unless VM::Reflect.instance?(object, klass)
        Objects.made(object)
        steps.each { |step| step.send_to(object) }
        object
      end

      # A BasicObject has no `tap`.
      def ruby
        return made if steps.empty?

        calls = steps_on(word).join("; ")
        has_tap = VM::Reflect.on_module(klass, :public_method_defined?, :tap)
        has_tap ? "#{made}.tap { |#{word}| #{calls} }" : "->(#{word}) { #{calls}; #{word} }.call(#{made})"
      end

      def statements(variable) = ["#{variable} = #{made}", *steps_on(variable)]

      # A name for a variable that holds it.
      def word
        name = Replay::Literal.variable(klass)
        name == "proc" || Guard::Shape::RESERVED.include?(name.to_sym) ? "object" : name
      end

      private

      def made = @maker.call.on(Replay::Literal.mod(klass))

      def steps_on(variable) = steps.map { |step| step.call.on(variable) }
    end
  end
end
