# The shape of the heap has to be inferred.
class Waitlist
  class Ticket
    attr_accessor :name, :next

    def initialize(name, rest)
      @name = name
      @next = rest
    end
  end

  def initialize = @first = nil

  # safe: Waitlist#join
  def join(name)
    @first = Ticket.new(name, @first)
    self
  end

  # safe: Waitlist#size
  def size
    count = 0
    ticket = @first
    while ticket
      count += 1
      ticket = ticket.next
    end
    count
  end

  # raises: Waitlist#call_next IndexError
  def call_next
    raise IndexError, "nobody is waiting" if @first.nil?

    name = @first.name
    @first = @first.next
    name
  end

  # The walk runs off the end when the name is absent.
  # bug: Waitlist#leave NoMethodError
  def leave(name)
    return if @first.nil?
    return @first = @first.next if @first.name == name

    before = @first
    before = before.next until before.next.name == name
    before.next = before.next.next
  end

  # Only a list of odd length, three or more, shows it.
  # bug: Waitlist#pairs NoMethodError
  def pairs
    return 0 if @first.nil? || @first.next.nil?

    count = 0
    ticket = @first
    while ticket
      count += 1
      ticket = ticket.next.next
    end
    count
  end
end
