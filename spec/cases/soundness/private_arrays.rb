require "rtr"

# A callee's result may be an Array that it was given, in this round or an earlier one, and no other.
class Depot
  extend RTR::Annotate

  type '() -> Array<Integer>', verify: false, modifies: {}
  def stock = [1]

  # holds: Depot#swap
  type '(Array<Integer>) -> Array<Integer>', modular: true
  def swap(list)
    last = @last
    @last = list
    Array === last && last.all?(Integer) ? last : list
  end

  def first_of(*_unused) = stock.first(3)

  # holds: Depot#sample
  type '() -> Array<Integer>'
  def sample = first_of(:name)

  # never proved: Depot#given  by: Depot.new.given
  type '() -> %bool r { r }'
  def given = [1].then { |list| !swap(list).equal?(list) }

  # never proved: Depot#given_earlier  by: Depot.new.given_earlier(2)
  type '(Integer) -> %bool r { r }'
  def given_earlier(count)
    list = [1]
    count.times do
      return false if swap([2]).equal?(list)

      swap(list)
    end
    true
  end
end
