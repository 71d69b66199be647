# frozen_string_literal: true

require "rtr"
require_relative "../plain/priority_queue"

RTR.type_alias '%priority', 'Integer p { p >= 0 }'

RTR.property "a priority queue empties from the highest", '(%priority, %priority, %priority)' do |a, b, c|
  queue = Plain::PriorityQueue.new.push(a, a).push(b, b).push(c, c)
  [queue.pop, queue.pop, queue.pop] == [a, b, c].sort.reverse && queue.empty?
end

RTR.property "a priority queue serves equals in turn", '(%priority, %priority)' do |same, other|
  queue = Plain::PriorityQueue.new.push(:first, same).push(:other, other).push(:second, same)
  [queue.pop, queue.pop, queue.pop] - [:other] == [:first, :second]
end

RTR.property "a priority queue shows what is next", '(%priority, %priority)' do |a, b|
  queue = Plain::PriorityQueue.new.push(:a, a).push(:b, b)
  queue.peek == queue.pop && queue.size == 1
end
