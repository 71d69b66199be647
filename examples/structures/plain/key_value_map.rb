# frozen_string_literal: true

module Plain
  class KeyValueMap
    class Pair
      attr_accessor :key, :value, :next

      def initialize(key, value, rest)
        @key = key
        @value = value
        @next = rest
      end
    end

    attr_reader :size

    def initialize
      @pairs = nil
      @size = 0
    end

    def put(key, value)
      raise ArgumentError, "a key cannot be nil" if key.nil?

      if (pair = pair_for(key))
        pair.value = value
      else
        @pairs = Pair.new(key, value, @pairs)
        @size += 1
      end
      self
    end

    def get(key) = pair_for(key)&.value

    def fetch(key) = (pair_for(key) or raise KeyError, "no such key").value

    def key?(key) = !pair_for(key).nil?

    def delete(key)
      before = nil
      pair = @pairs
      before, pair = pair, pair.next while pair && pair.key != key
      return self if pair.nil?

      before ? before.next = pair.next : @pairs = pair.next
      @size -= 1
      self
    end

    private

    def pair_for(key)
      pair = @pairs
      pair = pair.next while pair && pair.key != key
      pair
    end
  end
end
