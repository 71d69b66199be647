# frozen_string_literal: true

module RTR
  module Check
    # What was probably meant by the name of a type that does not exist.
    module TypeHints
      # Other languages' words, in lower case.
      MEANINGS = { "%bool" => %w[bool boolean true false trueclass falseclass], "%any" => %w[any untyped void mixed],
                   "%bot" => %w[bot never noreturn], "nil" => %w[nil null none], "Integer" => %w[int fixnum bignum],
                   "String" => %w[str string text], "Float" => %w[double float], "Array" => %w[array list],
                   "Hash" => %w[dict hash map] }.flat_map { |type, words| words.product([type]) }.to_h.freeze
      SHORTEST_MISSPELT = 6
      private_constant :MEANINGS, :SHORTEST_MISSPELT

      class << self
        # Words to end the message with, or nil.
        def for(name)
          word = name.sub(/\A(%|(::)?T::|::)/, "").downcase.delete("_")
          (MEANINGS[word] || MEANINGS[misspelt(word)])&.then { |type| "; write `#{type}`" }
        end

        private

        # A short word is one slip away from too many others.
        def misspelt(word)
          MEANINGS.keys.find { |known| known.size >= SHORTEST_MISSPELT && shortened(known).intersect?(shortened(word)) }
        end

        # Two words share one of these if a letter was added, left out, changed or moved.
        def shortened(word) = [word, *Array.new(word.size) { |index| word[...index] + word[(index + 1)..] }]
      end
    end
  end
end
