# frozen_string_literal: true

module RTR
  class Guard
    # The outermost lexical scope of generated guards. Through it a guard finds its own state by a constant,
    # with nothing added to the guarded class and nothing global to keep that class alive.
    class Holder < Module
      OPERATOR = %r{\[\]=?|[-+]@?|\*\*?|[/%&|^~`]|<=>|===?|=~|![=~]?|<[<=]?|>[>=]?}
      # The names that can follow `def` or a dot.
      DEFINABLE = /\A(?:[[:alpha:]_][[:word:]]*[?!=]?|#{OPERATOR})\z/

      # Below the Gate's frame are those of `pass`, the method that called it, the guard, and then the caller.
      DEPTH = 4
      private_constant :DEPTH

      # The scope around every holder. See Switch.
      module Defaults
        RTR_CLASS = Module.new
      end

      def initialize(nesting, constants = {})
        super()
        @scope = VM::Scope.new([*nesting, self, Defaults])
        @guards = {}
        @by_code = {}.compare_by_identity
        { RTR_GUARDS: self, **constants }.each { |name, value| const_set(name, value) }
      end

      # The block of `class_exec` makes `owner` the target of the `def` without changing what constants mean.
      def define(owner, name, rest, visibility, place)
        written = name.match?(DEFINABLE) ? name : :__rtr_unnamed
        code = "-> { #{visibility unless visibility == :public}; def #{written}#{rest}; end }"
        VM::Reflect.on_module(owner, :class_exec, &@scope.evaluate(code, *place.first(2)))
        return if written == name

        VM::Reflect.on_module(owner, :alias_method, name, written)
        VM::Reflect.on_module(owner, :remove_method, written)
      end

      # The block defines the guard's method and gives it. Another thread may call it before the block ends.
      def keep(guard)
        @guards[guard.hidden] = guard
        @by_code[RubyVM::InstructionSequence.of(yield)] = guard
      end

      def guard_of(method) = @by_code[RubyVM::InstructionSequence.of(method)]

      # The rest are called by generated code.

      def enter(hidden, receiver, positional, keywords, block)
        pass(hidden, receiver, Check::Arguments.without_omitted(positional, keywords, block))
      end

      # For a method with no block parameter, which gives its binding if it has a block.
      def enter_yielding(hidden, receiver, positional, keywords, binding)
        block = binding && Native.block_in(binding).to_proc
        pass(hidden, receiver, Check::Arguments.without_omitted(positional, keywords, block))
      end

      def split_keywords(values) = Check::Arguments.gathered(values, nil).then { [_1.positional, _1.keywords.dup] }

      def forward(hidden, receiver, *positional, **keywords, &block)
        pass(hidden, receiver, Check::Arguments.without_omitted(positional, keywords, block))
      end

      def refuse(hidden, receiver, binders, result)
        VM.main_ractor? ? @guards[hidden].gate.refuse(Check::Frame.new(receiver, binders), result) : result
      end

      # Runs as the list of a `rescue` clause. That list is empty, so the error goes on its way.
      def refuse_error(hidden, receiver, values, error)
        is_owed = StandardError === error && VM.main_ractor? && values.none?(Proc)
        @guards[hidden].gate.refuse_error(Check::Frame.new(receiver), error) if is_owed
        []
      end

      private

      def pass(hidden, receiver, arguments)
        VM.main_ractor? ? @guards[hidden].gate.enter(receiver, arguments, DEPTH) : Call.new(receiver, hidden, arguments)
      end
    end
  end
end
