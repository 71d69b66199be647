# frozen_string_literal: true

module RTR
  class Search
    # Draws Ruby's own collections. One whose elements have no type may hold anything.
    class Collections
      # The elements that may be drawn at the second level. Each level below has fewer.
      WIDTH = 8
      private_constant :WIDTH

      def initialize(generator)
        @generator = generator
        @dice = generator.dice
      end

      # Nil if the class with that name is no collection.
      def draw(name, parts, frame)
        case name
        when "Array" then List.new(sometimes_sorted(several(parts.first, frame)))
        when "Enumerable" then List.new(several(parts.first, frame)) if parts.size == 1
        when "Set" then SetLiteral.new(several(parts.first, frame))
        when "Hash" then HashLiteral.new(pairs(*parts.values_at(0, 1), frame))
        when "Range" then span(parts.first || Generator.type("Integer"), frame)
        end
      end

      def several(type, frame)
        type ||= @dice.chance?(0.3) ? Generator.type("%any") : @generator.some_type
        count = @generator.deep? ? 0 : @dice.length
        count = [count, WIDTH / (@generator.depth - 1)].min if @generator.depth > 1
        Array.new(count) { @generator.draw(type, frame) }
      end

      private

      def pairs(keys, values, frame)
        several(keys || Generator.type("Symbol or String"), frame).uniq(&:ruby).map do |key|
          Pair.new([key, @generator.draw(values || Generator.type("%any"), frame)])
        end
      end

      def span(type, frame)
        ends = Array.new(2) { @generator.draw(type, frame) }
        (@dice.chance?(0.3) ? ExclusiveRangeLiteral : RangeLiteral).new(@dice.chance?(0.8) ? sorted(ends) : ends)
      end

      def sometimes_sorted(parts)
        return parts unless parts.size > 1 && @dice.chance?(0.3)

        sorted(@dice.chance?(0.5) ? parts.uniq(&:ruby) : parts)
      end

      def sorted(parts) = Runner.attempt { parts.sort_by(&:value) } || parts
    end
  end
end
