# frozen_string_literal: true

module RTR
  module Check
    # Stands in for a block or a proc, and checks each call of it against its contracts. One never wraps another.
    class CheckedProc < Proc
      # A proc with its contracts. It is also the stand-in's `self`, so that the stand-in can tell when `instance_exec`
      # or `define_method` has given it another.
      class Wrapping
        attr_reader :original

        # Arguments meet the layers in the order `inward`, and the result meets the same ones in the order `outward`.
        def initialize(original, inward = [], outward = [])
          @original = original
          @inward = inward
          @outward = outward
        end

        # Itself, if the layer would change nothing.
        def with(layer)
          same = @inward.find { |other| other.same_contract?(layer) }
          return Wrapping.new(original, [layer, *@inward], [*@outward, layer]) unless same
          return self if same.equal?(@inward.first) && same.latest == layer.latest

          merged = layer.after(same)
          Wrapping.new(original, [merged, *(@inward - [same])], @outward.map { _1.equal?(same) ? merged : _1 })
        end

        def stand_in
          wrapping = self
          callee = original
          layer = @inward.first
          shortcut = layer.signature.shortcut if @inward.size == 1
          CheckedProc.new do |*values, &block|
            if shortcut && !block && wrapping == self
              next shortcut.checks.call(callee, values, layer) { wrapping.call(self, Arguments.gathered(values, nil)) }
            end

            wrapping.call(self, Arguments.gathered(values, block), as_method: ::Kernel.__method__ != :stand_in)
          end.ruby2_keywords
        end

        def call(receiver, arguments, as_method: false)
          calls, checked = admit(arguments)
          result = run(receiver, original.lambda? ? for_lambda(checked) : checked, as_method)
          @outward.inject(result) { |value, layer| calls[layer] ? layer.judge(value, calls[layer], original) : value }
        end

        private

        def admit(arguments)
          calls = {}.compare_by_identity
          @inward.each { |layer| calls[layer], arguments = layer.admit(arguments, original) }
          [calls, arguments]
        end

        # `Hash#map` would have given a lambda the key and the value, but cannot see through the stand-in.
        def for_lambda(arguments) = original.arity > 1 ? @inward.first.spread(arguments) : arguments

        def run(receiver, arguments, as_method)
          positional = arguments.positional
          return original.call(*positional, **arguments.keywords, &arguments.block) if equal?(receiver)
          return arguments.bind_to(receiver, method_body) if as_method
          return receiver.class_exec(*positional, **arguments.keywords, &original) if Module === receiver

          VM::Reflect.on_object(receiver, :instance_exec, *positional, **arguments.keywords, &original)
        end

        # As a method, a block is strict about its arguments, and `return` leaves only the block.
        def method_body
          @method_body ||= Module.new.then { |mod| mod.instance_method(mod.define_method(:call, original)) }
        end
      end

      # Makes a proc equal its stand-in. `procs.delete(stand_in)` asks the original, so Proc itself needs this.
      module Equality
        def ==(other) = __send__(:"__rtr_==", CheckedProc.original(other))
        def eql?(other) = __rtr_eql?(CheckedProc.original(other))
      end
      private_constant :Equality

      def self.original(value) = CheckedProc === value ? value.original : value

      def self.around(given, layer)
        VM::Patches.apply(Equality, Proc)
        before = CheckedProc === given && given.wrapping ? given.wrapping : Wrapping.new(given)
        wrapping = before.with(layer)
        wrapping.equal?(before) ? given : wrapping.stand_in.tap { |stand_in| stand_in.wrapping = wrapping }
      end

      attr_accessor :wrapping

      def original = wrapping.original

      def arity = original.arity

      def parameters(...) = original.parameters(...)

      def lambda? = original.lambda?

      def source_location = original.source_location

      def binding = original.binding

      def curry(count = nil) = super(count || (arity.negative? ? ~arity : arity))

      # Newer Rubies keep the class of a copy, but not all keep its fields.
      def dup = wrapping.stand_in.tap { |copy| copy.wrapping = wrapping }
      alias clone dup

      # So that a listener that was added through one check can be removed through another.
      def ==(other) = original == other
      alias eql? ==

      def hash = original.hash

      # The original may be of a subclass, or have methods of its own.
      def method_missing(name, ...) = original.respond_to?(name) ? original.public_send(name, ...) : super
      def respond_to_missing?(name, all) = original.respond_to?(name, all)
    end
  end
end
