# frozen_string_literal: true

require "rtr"
require_relative "../plain/key_value_map"

RTR.property "a map keeps the latest value", '(Symbol, Integer, Symbol, Integer)' do |one, first, other, second|
  map = Plain::KeyValueMap.new.put(one, first).put(other, second)
  map.fetch(other) == second && map.get(one) == (one == other ? second : first)
end

RTR.property "a map counts each key once", '(Integer, Integer, Integer)' do |a, b, c|
  Plain::KeyValueMap.new.put(a, 1).put(b, 2).put(c, 3).size == [a, b, c].uniq.size
end

RTR.property "a map loses only the deleted key", '(Integer, Integer, Integer, Integer)' do |a, b, gone, sought|
  map = Plain::KeyValueMap.new.put(a, 1).put(b, 2).delete(gone)
  map.key?(sought) == (sought != gone && [a, b].include?(sought))
end
