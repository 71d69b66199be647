# frozen_string_literal: true

module RTR
  module Check
    # The `var_type`s and invariants that apply to the instances of one class, its ancestors' included.
    class State
      @generation = 0
      @declarers = ObjectSpace::WeakMap.new

      class << self
        attr_reader :generation

        # The module's declarations have changed, or have reached a class that did not have them.
        def declared(mod)
          @declarers[mod] = mod
          @generation += 1
          VM::Dependents.notify(:state, nil)
        end

        def of(mod)
          kept = Native.slot(mod, :rtr_state)
          return kept if kept&.for?(mod, @generation)

          new(mod, @generation).tap { |state| Native.fill_slot(mod, :rtr_state, state) unless VM::Reflect.frozen?(mod) }
        end

        def of_object(object)
          of(Module === object ? VM::Reflect.singleton(object) : VM::Reflect.class_of(object))
        end

        # Whether some receiver of the module's methods may have declarations that the module does not.
        def extended_below?(mod)
          @declarers.values.any? do |other|
            next false if VM::Reflect.below?(mod, other)

            !(Class === mod) || VM::Reflect.below?(other, mod) || (!(Class === other) && mixed_below?(other, mod))
          end
        end

        private

        def mixed_below?(mixin, klass)
          VM::Descendants.of(klass).any? { |subclass| VM::Reflect.below?(subclass, mixin) }
        end
      end

      attr_reader :var_types, :invariants

      def initialize(mod, generation)
        @mod = mod
        @generation = generation
        ledgers = Ledger.along(mod)
        @var_types = ledgers.flat_map(&:var_types)
        @invariants = ledgers.flat_map(&:invariants)
      end

      def for?(mod, generation) = @generation == generation && VM::Reflect.same?(@mod, mod)

      def empty? = var_types.empty? && invariants.empty?

      def annotations = var_types.map(&:last) + invariants
      def validate(subject) = annotations.each { |annotation| annotation.compile(subject) }

      # Whether a field that cannot be nil is still unset, as in a method that `initialize` calls.
      def unfinished?(object, subject)
        frame = Frame.new(object)
        var_types.any? do |field, annotation|
          !VM::Reflect.field?(object, field) && !annotation.compile(subject).accepts?(nil, frame)
        end
      end

      # With `unset: false`, a field that has never been assigned is passed over.
      def field_breach(object, blame, subject, unset:)
        frame = Frame.new(object)
        var_types.each do |field, annotation|
          next unless unset || VM::Reflect.field?(object, field)

          type = annotation.compile(subject)
          value = Native.slot(object, field)
          next if type.accepts?(value, frame)

          return Breach.of_type("broken-state", blame, "#{field}:", value, type.unmet(value, frame))
        end
        nil
      end

      def invariant_breach(object, blame, subject)
        broken = invariants.find { |annotation| !annotation.compile(subject).holds?(nil, Frame.new(object)) }
        return unless broken

        Breach.new("broken-state", blame, "the object", Show.value(object), "breaks the invariant #{broken.text}")
      end
    end
  end
end
