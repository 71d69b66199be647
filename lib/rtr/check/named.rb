# frozen_string_literal: true

module RTR
  module Check
    # A class, a module, or any constant that answers `===`, with the types of its elements if it is a collection.
    class Named < Type
      ALL = Array.instance_method(:all?)

      class << self
        # An object whose `fit?(value, mod)` says whether the value is a test double of the module's instances.
        attr_accessor :test_doubles
      end

      attr_reader :parts

      # The name is read at each check, since a reload gives it to a new class.
      def initialize(path, arguments, annotation)
        super()
        @path = path
        @parts = arguments
        @scope = annotation.scope
        @loaded = false
        @reader = annotation.scope.reader(path, annotation.file, annotation.line)
      end

      def target = @reader.call

      def awaits_autoload? = !(@loaded ||= !@scope.autoloads?(@path))

      # How many type arguments it takes, if it is a collection whose elements can be checked.
      def arity
        return unless module?
        return 2 if VM::Reflect.below?(target, Hash)

        1 if VM::Reflect.below?(target, Array) || VM::Reflect.below?(target, Range) || World::Classes.set?(target)
      end

      def accepts?(value, frame)
        target = self.target
        return matches?(target, value) unless Module === target
        return test_double?(value, frame) unless instance?(value, target)

        parts.empty? || elements_fit?(value, frame)
      end

      def inline(variable, conditions)
        test = conditions.instance(@path, target, variable) if main_class
        return test if test.nil? || parts.empty?

        elements = conditions.elements(parts.first, variable) if VM::Reflect.below?(target, Array)
        elements && "(#{test} && #{elements})"
      end

      def cheap? = parts.empty? && module?

      def resembles?(value, frame)
        return true unless module?

        VM::Reflect.instance?(value, target) || accepts?(value, frame)
      end

      def outline(variable, conditions) = main_class ? conditions.instance(@path, target, variable) : "true"

      # A class may bend `===`, as Active Support makes Time do.
      def main_class
        target if module? && VM::Reflect.singleton(target).instance_method(:===).owner == Module
      end

      # Walking any other collection could run it, as with an Enumerator.
      def enforced?(seen = []) = super && (parts.empty? || !arity.nil?)

      private

      def module? = !awaits_autoload? && Module === target

      def instance?(value, mod)
        VM::Reflect.instance?(value, mod) || Model.admitted_as(mod).any? { |other| VM::Reflect.instance?(value, other) }
      end

      def test_double?(value, frame) = Named.test_doubles&.fit?(value, target) ? frame.doubled = true : false

      def matches?(pattern, value)
        pattern === value
      rescue StandardError
        false
      end

      def elements_fit?(collection, frame)
        return true unless Array === collection || arity
        return pairs_fit?(collection, frame) if Hash === collection

        type = parts.first
        ALL.bind_call(elements(collection)) { |element| type.accepts?(element, frame) }
      end

      def elements(collection)
        case collection
        when Array then collection
        when Range then %i[begin end].map { |side| Range.instance_method(side).bind_call(collection) }.compact
        else ::Set.instance_method(:to_a).bind_call(collection)
        end
      end

      def pairs_fit?(hash, frame)
        keys, values = parts
        pairs = Hash.instance_method(:to_a).bind_call(hash)
        pairs.all? { |key, value| keys.accepts?(key, frame) && values.accepts?(value, frame) }
      end
    end
  end
end
