require "rtr"

# What is declared of an earlier round's object may speak of what the loop changes.

class Counter
  extend RTR::Annotate
  var_type :@n, 'Integer'
  attr_accessor :n

  def initialize = @n = 0
end

class Ticket
  extend RTR::Annotate
  var_type :@counter, 'Counter'
  var_type :@number, 'Integer'
  invariant '@number <= @counter.n'
  attr_reader :counter, :number

  def initialize(counter) = (@counter = counter; @number = counter.n)
end

class Cursor
  extend RTR::Annotate
  var_type :@buffer, 'Array<Integer> b { !b.empty? }'
  attr_reader :buffer

  def initialize(buffer) = @buffer = buffer
end

class Desk
  extend RTR::Annotate

  # fails: Desk#last_ticket  by: Desk.new.last_ticket(1)
  type '(Integer n) -> %bool r { r }'
  def last_ticket(n)
    counter = Counter.new
    ticket = nil
    n.times { counter.n += 1; ticket = Ticket.new(counter) }
    ticket.nil? || ticket.number <= 0 || !ticket.counter.equal?(counter)
  end

  # fails: Desk#last_cursor  by: Desk.new.last_cursor(1)
  type '(Integer n) -> %bool r { r }'
  def last_cursor(n)
    buffer = []
    cursor = nil
    n.times { |i| buffer << i; cursor = Cursor.new(buffer) }
    cursor.nil? || !cursor.buffer.equal?(buffer)
  end
end
