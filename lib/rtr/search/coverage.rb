# frozen_string_literal: true

module RTR
  class Search
    # Watches the code within reach. It tells when a run has done something new, and ends one that goes on too long.
    class Coverage
      # The lines and calls that one run may take. Counting them, and not time, gives the same outcome on any machine.
      FUEL = 20_000
      EVENTS = %i[line call b_call].freeze
      # Two places and a count fit one machine word.
      LINES = 1 << 15
      PLACES = 1 << 29
      private_constant :FUEL, :EVENTS, :LINES, :PLACES

      # All the fuel that has been used.
      attr_reader :work

      def initialize(fuel = FUEL)
        @fuel = fuel
        @traces = {}.compare_by_identity
        @seen = {}
        @hits = Hash.new(0)
        @work = @last = 0
        @limit = fuel
      end

      def watch(sequences)
        sequences.each do |iseq|
          base = (@traces.size + 1) * LINES
          @traces[iseq] ||= TracePoint.new(*EVENTS) { |event| hit(base + event.lineno) }.tap { _1.enable(target: iseq) }
        rescue ArgumentError
          next # It has no event to watch.
        end
      end

      def stop = @traces.each_value(&:disable)

      # With `keep`, what the last run did is not forgotten.
      def refuel(keep: false)
        @hits.clear unless keep
        @last = 0
        @limit = work + @fuel
      end

      def exhausted? = work > @limit

      # The sequences in which a run that did something new has been.
      def visited
        indices = @seen.keys.grep(Integer).map { |key| ((key >> 3) % PLACES / LINES) - 1 }
        @traces.keys.values_at(*indices.uniq)
      end

      # Whether the last run went from one line to another in a new way, or a new number of times, or had a new outcome.
      def novel?(outcome)
        before = @seen.size
        @hits.each { |edge, count| @seen[(edge << 3) + [count, 8].min.bit_length] = true }
        @seen[outcome] = true
        @seen.size > before
      end

      private

      def hit(place)
        return if Replay::Session.current&.building?

        @hits[(@last * PLACES) + place] += 1
        @last = place
        Runner.abandon if (@work += 1) > @limit
      end
    end
  end
end
