require "rtr"

$issued = 0

# Today's value may not be relied on if a callee writes it, even one that is used by its signature.
class Tickets
  extend RTR::Annotate

  # holds: Tickets#mark
  type '() -> Integer', modular: true
  def mark = $issued = 1

  # never proved: Tickets#take  by: Tickets.new.take; Tickets.new.take
  type '() -> Integer r { r == 0 }'
  def take
    number = $issued
    mark
    number
  end

  total = 0

  type '() -> Integer', verify: false
  define_method(:add) { total += 1 }

  # holds: Tickets#total_after_add  assuming today's value
  type '() -> Integer r { r == 0 }'
  define_method(:total_after_add) do
    add
    total
  end
end
