# frozen_string_literal: true

require "rtr"
require_relative "../plain/sorted_list"

RTR.property "a sorted list sorts", '(Integer, Integer, Integer)' do |a, b, c|
  Plain::SortedList.new.add(a).add(b).add(c).to_a == [a, b, c].sort
end

RTR.property "a sorted list has only what was added", '(Integer, Integer, Integer, Integer)' do |a, b, c, sought|
  Plain::SortedList.new.add(a).add(b).add(c).include?(sought) == [a, b, c].include?(sought)
end

RTR.property "a sorted list gives up its least", '(Integer, Integer, Integer)' do |a, b, c|
  list = Plain::SortedList.new.add(a).add(b).add(c)
  least = list.shift
  least == [a, b, c].min && least <= list.min
end
