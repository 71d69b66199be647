# frozen_string_literal: true

module RTR
  module Bugs
    # Judges and shrinks the scripts that crash, and sends `[:found, find]` for each cause.
    class Suspects
      # Misuse may yet turn out to have a cause that is none, so it is looked at again.
      MOST_EXAMINED = 12
      private_constant :MOST_EXAMINED

      def initialize(runner, blame, source, channel)
        @runner = runner
        @blame = blame
        @source = source
        @channel = channel
        @examined = Hash.new(0)
      end

      # No more is said of this crash's cause.
      def settle(crash) = @examined[crash.cause] = MOST_EXAMINED

      # It is sent before it is shrunk too, since the sandbox may be stopped meanwhile.
      def examine(script, crash)
        return if (@examined[crash.cause] += 1) > MOST_EXAMINED

        excuse = @blame.excuse(script, crash)
        return if excuse && @examined[crash.cause] > 1

        report(script, crash, excuse)
        smallest = shrink(script) { |other| same?(other, crash, excuse) }
        excuse &&= @blame.excuse(smallest, crash)
        settle(crash) unless excuse
        report(smallest, crash, excuse)
      end

      private

      # To shrink one script's rows could otherwise take all the work that there is for the search.
      def shrink(script, &)
        shrinker = Search::Shrinker.new(@source, &)
        script.rows ? @runner.apart { shrinker.shrink(script) } : shrinker.shrink(script)
      end

      def same?(script, crash, excuse)
        other = @runner.call(script).crash
        other&.cause == crash.cause && (excuse || !@blame.excuse(script, other))
      end

      def report(script, crash, excuse)
        @channel << [:found, { cause: crash.cause, ruby: script.line, excuse:, request: Request.in(script)&.to_s }]
      end
    end
  end
end
