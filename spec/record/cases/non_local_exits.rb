# A `return` from a block or a `rescue` unwinds as an exception does, but has a result. A `break` leaves none.

class Search
  # sig: Search#nothing: (Integer) -> nil
  def nothing(limit) = limit.times { return nil }

  # Called from C, its event carries nil and not the value.
  # sig: Search#first: (Integer) -> Integer
  def first(limit) = limit.times { |index| return index }

  # sig: Search#forgive: (Symbol) -> nil | (Integer) -> String
  def forgive(mood)
    raise ArgumentError
  rescue ArgumentError
    return if mood == :kind
    return "counted" if mood == 1

    raise
  end

  # sig: Search#visit: () { (Integer) -> Symbol } -> Symbol
  def visit = yield(1)
end

search = Search.new
search.nothing(1)
search.method(:first).call(1)
search.forgive(:kind)
search.method(:forgive).call(1)
search.forgive(1.5) rescue nil
search.visit { |_| :done }
search.visit { |_| break 1.5 }
