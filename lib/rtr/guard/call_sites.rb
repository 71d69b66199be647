# frozen_string_literal: true

module RTR
  class Guard
    # Where a method's instructions make certain calls, in its own code and in its literal blocks.
    class CallSites
      # `[size, [[offset, callee, outline of its block], ...]]`, in words. Each offset is that of the call's end.
      attr_reader :outline

      # `callees` maps the names that are wanted to what each is listed as.
      def initialize(method, callees)
        @callees = callees
        @outline = read(RubyVM::InstructionSequence.of(method).to_a)
      end

      def any? = !outline.last.empty?

      private

      def read(listing)
        offset = 0
        sites = listing.last.grep(Array).filter_map { |instruction| site(instruction, offset += instruction.size) }
        [offset, sites]
      end

      def site(instruction, offset)
        callee = @callees[called(*instruction)]
        block = read(instruction.last) if instruction.first == :send && VM::Bytecode.sequence?(instruction.last)
        block = nil if block&.last&.empty?
        [offset, callee, block] if callee || block
      end

      def called(name, *operands)
        return unless name == :send || name.start_with?("opt_")

        operands.grep(Hash).last&.[](:mid)
      end
    end
  end
end
