# frozen_string_literal: true

module RTR
  class Guard
    # A call that the Gate has let in. The guard makes it itself, so that a recursion has no frames of the Gate's.
    class Call
      # The Ruby that keeps what `entry` gives in the variable `call`, and makes it.
      def self.text(entry, call)
        given = "*#{call}.arguments.positional, **#{call}.arguments.keywords, &#{call}.arguments.block"
        made = "#{call}.target.__send__(#{call}.name, #{given})"
        "#{call} = #{entry}; #{call}.finish(#{made})"
      end

      # For a method that can only be run from inside a block.
      def self.through(&block) = new(block, :call, Check::Arguments::NONE)

      attr_reader :target, :name, :arguments

      def initialize(target, name, arguments)
        @target = target
        @name = name
        @arguments = arguments
        @finisher = nil
      end

      # The block is given the method's result, and gives what the caller gets.
      def finishing(&finisher) = tap { @finisher = finisher }

      def finish(result) = @finisher ? @finisher.call(result) : result
      def make = arguments.send_to(target, name)
    end
  end
end
