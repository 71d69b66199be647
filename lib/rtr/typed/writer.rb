# frozen_string_literal: true

module RTR
  module Typed
    # What the translations of one signature share: our grammar, and the list of the types that had to be made wider.
    # A subclass has `type`.
    class Writer
      COLLECTIONS = { "Array" => 1, "Set" => 1, "Range" => 1, "Hash" => 2 }.freeze
      KEY = /\A[a-z_]\w*\z/i
      private_constant :COLLECTIONS, :KEY

      def initialize(owner)
        @owner = owner
        @widened = { inputs: [], outputs: [] }
        @side = :outputs
        @binders = 0
      end

      private

      def translation(text, place) = Translation.new(text, place, *@widened.values_at(:inputs, :outputs))

      # Parameters are supplied by the other party.
      def flipped
        @side = @side == :inputs ? :outputs : :inputs
        yield
      ensure
        @side = @side == :inputs ? :outputs : :inputs
      end

      def widen(original, text = "%any") = text.tap { @widened[@side] << "`#{original}`" }

      # It promises nothing of a result, but does not mean that any object will do as an input.
      def untyped(original) = @side == :inputs ? widen(original) : "%any"

      def union(members) = "(#{members.join(" or ")})"

      def generic(original, name, arguments)
        return name if arguments.empty?
        return widen(original, name) unless COLLECTIONS[name.delete_prefix("::")] == arguments.size

        "#{name}<#{arguments.map { |argument| type(argument) }.join(", ")}>"
      end

      def tuple(types) = types.empty? ? literal([]) : "[#{types.map { |each| type(each) }.join(", ")}]"

      def record(original, fields)
        return widen(original, "::Hash") unless fields.any? && fields.keys.all? { Symbol === _1 && KEY.match?(_1) }

        "{ #{fields.map { |key, field| "#{key}: #{type(field)}" }.join(", ")} }"
      end

      def literal(value)
        return value.inspect if [true, false].include?(value) || Integer === value
        return value.inspect if Symbol === value && KEY.match?(value)

        binder = "value#{@binders += 1}"
        "(::#{value.class} #{binder} { #{binder} == #{value.inspect} })"
      end

      def instance(original)
        name = VM::Reflect.on_module(VM::Reflect.home(@owner), :name)
        name&.match?(/\A[[:upper:]]/) ? "::#{name}" : widen(original)
      end

      # In both languages this is the receiver's class, and not that very object.
      def receiver(original) = VM::Reflect.singleton?(@owner) ? widen(original, "::Module") : instance(original)
    end
  end
end
