require "rtr"
require "set"

# Where Ruby dispatches, and where it does not, shows in a subclass of a core class.
class Pairs < Hash; def each = yield([1, 2]); end
class Everything < Set; def include?(_item) = true; end
class Nines < Range; def each = yield(9); end
class Ticking; def to_int = @n = (@n || 0) + 1; end

class A
  extend RTR::Annotate
  # never proved: A#any  by: A.new.any
  type "() -> %bool r { r }"
  def any = Pairs.new.any?

  # It is [2] until Ruby 4.0, and [9] from then on.
  # unknown: A#last  because may go through Nines#each
  type "() -> Array<Integer> r { r == [2] }"
  def last = Nines.new(1, 2).last(1)

  # never proved: A#subset  by: A.new.subset
  type "() -> %bool r { !r }"
  def subset = Set[1].subset?(Everything.new([2]))

  # never proved: A#take  by: A.new.take
  type "() -> Integer r { r == 2 }"
  def take = [1, 2, 3].take(Ticking.new).size

  # never proved: A#default  by: A.new.default
  type "() -> %any"
  def default = Hash.new(&->(_key) { 1 })

  # never proved: A#splat  by: A.new.splat
  type "() -> nil"
  def splat = lookup(**Hash.new(3))
  def lookup(**options) = options[1]
end
