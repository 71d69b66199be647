# frozen_string_literal: true

module RTR
  class Search
    # Tries each edge value in each argument of an input that works. Chance would leave many of those out.
    module Edges
      MOST_ARGUMENTS = 3
      private_constant :MOST_ARGUMENTS

      # Procs that each give an input.
      def self.around(input)
        texts = input.message.scalars.select { |part, _| String === part.datum }.first(MOST_ARGUMENTS)
        Scalars::Strings::EDGES.product(texts).map do |edge, (_, path)|
          -> { input.replace([1, *path], Scalars.literal(edge)) }
        end
      end
    end
  end
end
