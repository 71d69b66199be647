# frozen_string_literal: true

module RTR
  # An adapter's stand-in for a method that the verifier cannot read, such as one that Active Record generates.
  #
  #   RTR::Model.define(Sensor, :level, "def level = @ghost_level", assumptions: ["Sensor#level is steady"])
  #
  # The text is one `def`, which proofs run in the method's place, with the top level as its scope.
  class Model
    @providers = []
    @builders = []

    class << self
      # It applies only while dispatch reaches the method that `owner` has now.
      def define(owner, name, text, assumptions: [])
        model = new(text, assumptions:)
        original = Guard.unwrap(owner.instance_method(name))
        provide { |_receiver_class, method| model if World::Methods.same_code?(method, original) }
      end

      # The block is given a receiver's class and the UnboundMethod that it runs, and gives a Model or nil.
      def provide(&provider)
        @providers.unshift(provider)
        RTR.configuration.changed
        nil
      end

      # How to make a counterexample's instances of `base`, whose fields may be ghosts.
      #
      # Both callables take the class and a Hash of fields. `object` is given values and makes the object;
      # `ruby` is given the values as Ruby text, and gives the text that makes it.
      def build(base, object:, ruby:)
        @builders.unshift([base, { object:, ruby: }])
        nil
      end

      def for(receiver_class, method)
        @providers.each { |provider| provider.call(receiver_class, method)&.then { |model| return model } }
        nil
      end

      def builder_for(klass) = @builders.find { |base, _| VM::Reflect.below?(klass, base) }&.last
    end

    attr_reader :text, :assumptions

    def initialize(text, assumptions: [])
      @text = text
      @assumptions = assumptions
      definitions = []
      RubyVM::InstructionSequence.compile(text).each_child { |child| definitions << VM::Bytecode.of(child) }
      raise ArgumentError, "a model is exactly one def" unless definitions.map(&:kind) == [:method]

      @location = definitions.first.location
    end

    def definition
      code = World::Code.at(VM::Sources.intern("(model)", 1, text), @location, VM::Scope.new([]))
      { kind: :model, code:, assumptions: }
    end
  end
end
