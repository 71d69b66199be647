require "rtr"

# What is known of the greatest, the distinct and the counted, for any size.
class Extremes
  extend RTR::Annotate

  # holds: Extremes#greatest
  type '(Array<Integer> a { !a.empty? }) -> Integer r { a.include?(r) && a.all? { |e| e <= r } }'
  def greatest(a) = a.max

  # fails: Extremes#least  by: Extremes.new.least([0, 1])
  type '(Array<Integer> a { !a.empty? }) -> Integer r { a.all? { |e| e <= r } }'
  def least(a) = a.min

  # holds: Extremes#first_sorted
  type '(Array<Integer> a { !a.empty? }) -> Integer r { r == a.min }'
  def first_sorted(a) = a.sort.first

  # fails: Extremes#last_sorted  by: Extremes.new.last_sorted([0, 1])
  type '(Array<Integer> a { !a.empty? }) -> Integer r { r == a.min }'
  def last_sorted(a) = a.sort.last

  # holds: Extremes#distinct
  type '(Array<Integer> a) -> Array<Integer> r { r.uniq.size == r.size }'
  def distinct(a) = a.uniq

  # fails: Extremes#halved  by: Extremes.new.halved([0, 1])
  type '(Array<Integer> a) -> Array<Integer> r { r.uniq.size == r.size }'
  def halved(a) = a.uniq.map { |e| e / 2 }

  # holds: Extremes#counted
  type '(Array<Symbol> a) -> Hash r { a.all? { |e| r.key?(e) } }'
  def counted(a) = a.tally

  # fails: Extremes#partly_counted  by: Extremes.new.partly_counted([:a])
  type '(Array<Symbol> a) -> Hash r { a.all? { |e| r.key?(e) } }'
  def partly_counted(a) = a.drop(1).tally

  # holds: Extremes#grouped
  type '(Array<Integer> a) -> Hash<Integer, Array<Integer> g { !g.empty? }>'
  def grouped(a) = a.group_by { |e| e % 3 }

  # fails: Extremes#paired  by: Extremes.new.paired([0])
  type '(Array<Integer> a) -> Hash<Integer, Array<Integer> g { g.size > 1 }>'
  def paired(a) = a.group_by { |e| e % 3 }

  # holds: Extremes#more
  type '(Array<Integer> a, *Integer rest) -> Array r { r.size == a.size + rest.size }'
  def more(a, *rest) = a + rest.flatten

  # fails: Extremes#fewer  by: Extremes.new.fewer([], 1)
  type '(Array<Integer> a, *Integer rest) -> Array r { r.size == a.size + rest.size }'
  def fewer(a, *rest) = a + rest.drop(1)
end
