# frozen_string_literal: true

require "rtr"
require_relative "../plain/doubly_linked"

RTR.property "a doubly linked list reads the same both ways", '(%bool, %bool, %bool, Integer)' do |*ends, value|
  list = Plain::DoublyLinked.new
  ends.each_with_index { |back, step| back ? list.push(value + step) : list.unshift(value + step) }
  list.backwards == list.forwards.reverse
end

RTR.property "a doubly linked list gives up either end", '(Integer, Integer, Integer)' do |a, b, c|
  list = Plain::DoublyLinked.new.push(a).push(b).push(c)
  list.pop == c && list.shift == a && list.forwards == [b] && list.backwards == [b]
end

RTR.property "an emptied doubly linked list is as new", '(Integer, Integer, %bool)' do |a, b, back|
  list = Plain::DoublyLinked.new.push(a)
  back ? list.pop : list.shift
  list.push(b).forwards == [b] && list.size == 1
end
