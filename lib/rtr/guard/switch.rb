# frozen_string_literal: true

module RTR
  class Guard
    # Turns one inline guard on and off without redefining it, so that every copy of it obeys, even in a frozen class.
    #
    # Most guards read `RTR_CELL[0]`. One that begins by testing for a core class saves that read: it tests for
    # `RTR_CLASS`, which is that class only while the switch is on, and otherwise one with no instances.
    # Where a change to any constant must be noticed, the cell is a Native::Stamp, which compares itself to their count.
    class Switch
      attr_reader :holder

      def initialize(terms, first_class, settings, stamped:)
        nesting = terms.contracts.first.annotation.scope.nesting
        @cell = stamped ? Native::Stamp[false] : [false]
        @first_class = first_class
        # A constant would give an anonymous class a name, and only a module's guards need to know their owner.
        constants = { RTR_CELL: @cell, RTR_OWNER: (terms.owner unless Class === terms.owner), RTR_SETTINGS: settings }
        @holder = Holder.new(nesting.empty? ? [Object] : nesting, constants)
      end

      # `stamp` is the count of changes to constants at which the proof is good, if that matters.
      def on(stamp)
        holder.const_set(:RTR_CLASS, @first_class) if @first_class && !set?
        @cell[0] = stamp || true
      end

      def off
        @cell[0] = false
        VM::Reflect.on_module(holder, :remove_const, :RTR_CLASS) if set?
      end

      private

      def set? = holder.const_defined?(:RTR_CLASS, false)
    end
  end
end
