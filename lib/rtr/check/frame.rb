# frozen_string_literal: true

module RTR
  module Check
    # What the refinements of one call can see: the receiver, the binders so far, and the values of `old`.
    class Frame
      attr_reader :receiver, :binders
      # Whether the arguments come from proved code, and so need only their cheap checks.
      attr_accessor :vouched
      # Whether a test double has passed for a value of some class, which no proof allows for.
      attr_accessor :doubled

      def initialize(receiver, binders = {})
        @receiver = receiver
        @binders = binders
        @vouched = @doubled = false
      end

      # For one call of a proc, whose signature sees the binders around it.
      def inner = Frame.new(receiver, binders.dup)

      def olds = @olds ||= {}.compare_by_identity

      # A value that contains itself fits a recursive alias if the rest of it does.
      def unless_circular(name, value)
        open = ((@open ||= {})[name] ||= {}.compare_by_identity)
        return true if open.key?(value)

        begin
          open[value] = true
          yield
        ensure
          open.delete(value)
        end
      end
    end
  end
end
