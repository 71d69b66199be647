# frozen_string_literal: true

require "rtr"

module Contracts
  # A chain of pairs with distinct keys, seen as a Hash.
  module KeyValueMap
    extend RTR::Annotate

    class Pair
      extend RTR::Annotate

      var_type :@key, 'Symbol'
      var_type :@value, 'Integer'
      var_type :@next, 'Pair or nil'
      attr_accessor :key, :value, :next

      def initialize(key, value)
        @key = key
        @value = value
        @next = nil
      end
    end

    predicate def self.pairs(pair)
      return {} if pair.nil?

      RTR.owns(pair)
      rest = pairs(pair.next)
      !rest.key?(pair.key) && rest.merge(pair.key => pair.value)
    end

    type '((Pair or nil) p { pairs(p) }, Symbol k) -> (Integer or nil) r { r == pairs(p)[k] }', pure: true
    def self.get(pair, key)
      return if pair.nil?

      pair.key == key ? pair.value : get(pair.next, key)
    end

    type '((Pair or nil) p { pairs(p) }, Symbol k, Integer v) -> Pair r { pairs(r) == old(pairs(p)).merge(k => v) }'
    def self.put(pair, key, value)
      return Pair.new(key, value) if pair.nil?

      if pair.key == key
        pair.value = value
      else
        pair.next = put(pair.next, key, value)
      end
      pair
    end

    type '((Pair or nil) p { pairs(p) }, Symbol k) -> (Pair or nil) r { pairs(r) == old(pairs(p)).except(k) }'
    def self.delete(pair, key)
      return if pair.nil?
      return pair.next if pair.key == key

      pair.next = delete(pair.next, key)
      pair
    end
  end
end
