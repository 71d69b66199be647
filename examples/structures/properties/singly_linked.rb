# frozen_string_literal: true

require "rtr"
require_relative "../plain/singly_linked"

RTR.property "a singly linked list keeps its order", '(Integer, Integer, Integer)' do |a, b, c|
  Plain::SinglyLinked.new.append(b).prepend(a).append(c).to_a == [a, b, c]
end

RTR.property "a singly linked list reverses", '(Integer, Integer, Integer)' do |a, b, c|
  list = Plain::SinglyLinked.new.append(a).append(b).append(c).reverse!
  list.shift == c && list.to_a == [b, a] && list.size == 2
end

RTR.property "a singly linked list is indexed", '(Integer, Integer, Integer, Integer i { 0 <= i < 3 })' do |a, b, c, i|
  Plain::SinglyLinked.new.append(a).append(b).append(c).at(i) == [a, b, c][i]
end
