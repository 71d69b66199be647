# frozen_string_literal: true

module RTR
  class Search
    # Makes a failing input as simple as it can be while it still fails.
    class Shrinker
      MOST_TRIES = 600
      MOST_COSTLY_TRIES = 12
      REDRAWS = 3
      private_constant :MOST_TRIES, :MOST_COSTLY_TRIES, :REDRAWS

      # Without some run of its items, the longest runs first.
      def self.sublists(items)
        widths = Enumerator.produce(items.size) { _1 / 2 }.take_while(&:positive?)
        widths.flat_map { |width| (0...items.size).step(width).map { items.take(_1) + items.drop(_1 + width) } }
      end

      # The block says whether an input fails in the same way.
      def initialize(generator, &fails)
        @generator = generator
        @fails = fails
        @tried = {}
      end

      def shrink(input)
        @most = input.costly? ? MOST_COSTLY_TRIES : MOST_TRIES
        loop do
          simpler = pass(input)
          return input if simpler.equal?(input)

          input = simpler
        end
      end

      private

      def pass(input)
        @tried[input.ruby] = true
        index = 0
        while @tried.size < @most && (site = input.sites[index])
          part, path = site
          found = candidates(part).product(places(input, part, path)).lazy
                                  .map { |other, paths| paths.inject(input) { |all, each| all.replace(each, other) } }
                                  .find { |other| better?(other) }
          found ? input = found : index += 1
        end
        input
      end

      # The paths to shrink together, since the failure may need equal values to stay equal.
      def places(input, part, path)
        equal = Scalar === part ? input.scalars.select { |other, _| other.datum.eql?(part.datum) } : []
        equal.size > 1 ? [equal.map(&:last), [path]] : [[path]]
      end

      # Only a new draw can pass to another member of a union, or to a simpler proc.
      def candidates(part)
        return part.simpler unless Drawn === part

        others = Array.new(REDRAWS) { @generator.simplest { part.again } }.compact
        likeliest(part) + others.select { |other| other.ruby.size < part.ruby.size }
      end

      def likeliest(part)
        type = part.slot.types.first if Untyped === part
        return [] if type.nil? || type.equal?(part.type)

        [@generator.simplest { Untyped.draw(@generator, part.slot, type) }].compact
      end

      def better?(input)
        text = input.ruby
        @tried.size < @most && !@tried.key?(text) && (@tried[text] = true) && @fails.call(input)
      end
    end
  end
end
