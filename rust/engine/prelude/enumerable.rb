# frozen_string_literal: false

# Where `each` yields several values at once, some methods pass them on as they came, and others as one Array.
module Enumerable
  def to_a = [].tap { |items| __each(self) { |item, _| items << item } }
  alias entries to_a
  def to_set = Set.new(self)
  def include?(wanted) = __each(self) { |item, _| return true if __equal?(item, wanted) }.then { false }
  alias member? include?
  def first(count = __none) = __given?(count) ? take(count) : __each(self) { |item, _| return item }.then { nil }
  def drop(count) = to_a.drop(count)
  def compact = to_a.compact
  def tally = each_with_object({}) { |item, counts| counts[item] = counts.fetch(item, 0) + 1 }
  def grep(pattern, &) = __matching(true, pattern, &)
  def grep_v(pattern, &) = __matching(false, pattern, &)
  def any?(pattern = __none, &) = __search(true, pattern, &)
  def all?(pattern = __none, &) = !__search(false, pattern, &)
  def none?(pattern = __none, &) = !__search(true, pattern, &)

  def map
    return __enum(self, :map) unless block_given?

    results = []
    __each(self) { |item, several| results << (several ? yield(*item) : yield(item)) }
    results
  end
  alias collect map

  def flat_map
    return __enum(self, :flat_map) unless block_given?

    results = []
    __each(self) { |item, several| results.concat(__destructure(several ? yield(*item) : yield(item))) }
    results
  end
  alias collect_concat flat_map

  def filter_map
    return __enum(self, :filter_map) unless block_given?

    results = []
    __each(self) { |item, several| (several ? yield(*item) : yield(item)).then { |result| results << result if result } }
    results
  end

  def select
    return __enum(self, :select) unless block_given?

    kept = []
    __each(self) { |item, _| kept << item if yield(item) }
    kept
  end
  alias filter select
  alias find_all select

  def reject
    return __enum(self, :reject) unless block_given?

    kept = []
    __each(self) { |item, _| kept << item unless yield(item) }
    kept
  end

  def partition
    return __enum(self, :partition) unless block_given?

    passed = []
    failed = []
    __each(self) { |item, _| yield(item) ? passed << item : failed << item }
    [passed, failed]
  end

  def find
    return __enum(self, :find) unless block_given?

    __each(self) { |item, _| return item if yield(item) }
    nil
  end
  alias detect find

  def find_index(wanted = __none)
    return __enum(self, :find_index) unless __given?(wanted) || block_given?

    index = 0
    __each(self) do |item, several|
      return index if __given?(wanted) ? __equal?(item, wanted) : (several ? yield(*item) : yield(item))

      index += 1
    end
    nil
  end

  def one?(pattern = __none)
    found = 0
    __each(self) do |item, several|
      next unless __given?(pattern) ? __send(pattern, :===, item) : block_given? ? (several ? yield(*item) : yield(item)) : item
      return false if (found += 1) > 1
    end
    found == 1
  end

  def count(wanted = __none)
    return __size(self) if Array === self && !__given?(wanted) && !block_given?

    found = 0
    __each(self) do |item, several|
      found += 1 if __given?(wanted) ? __equal?(item, wanted) : !block_given? || (several ? yield(*item) : yield(item))
    end
    found
  end

  def inject(first = __none, name = __none)
    unless block_given? || __given?(name)
      __unsupported("calls `inject` with nothing to do") unless __given?(first)
      return __fold(__none) { |memo, item| __send(memo, :public_send, first, item) }
    end
    __fold(first) { |memo, item| __given?(name) ? __send(memo, :public_send, name, item) : yield(memo, item) }
  end
  alias reduce inject

  def sum(start = 0)
    __fold(start) { |total, item| __compensated(__send(total, :+, block_given? ? yield(item) : item)) }
  end

  def min(count = __none, &) = __given?(count) ? sort(&).first(count) : __extreme(-1, &)
  def max(count = __none, &) = __given?(count) ? sort(&).reverse.first(count) : __extreme(1, &)
  def min_by(&) = block_given? ? __extreme_by(-1, &) : __enum(self, :min_by)
  def max_by(&) = block_given? ? __extreme_by(1, &) : __enum(self, :max_by)
  def sort(&) = __sorted(Array === self ? self + [] : to_a, &)

  def minmax
    items = Array === self ? self : to_a
    __unsupported("calls `minmax` on elements that are not all Integers") if block_given? || !items.all?(Integer)
    [items.min, items.max]
  end

  def sort_by
    return __enum(self, :sort_by) unless block_given?

    pairs = []
    __each(self) { |item, _| pairs << [yield(item), item] }
    __sorted(pairs) { |one, other| __compare(one[0], other[0]) }.map { |pair| pair[1] }
  end

  def each_with_index
    return __enum(self, :each_with_index) unless block_given?

    index = -1
    __each(self) { |item, _| yield item, index += 1 }
    self
  end

  def each_with_object(memo)
    return __enum(self, :each_with_object, memo) unless block_given?

    __each(self) { |item, _| yield item, memo }
    memo
  end

  def reverse_each(&)
    return __enum(self, :reverse_each) unless block_given?

    to_a.reverse_each(&)
    self
  end

  def each_slice(size)
    raise ArgumentError, "invalid slice size" if __int(size) <= 0
    return __enum(self, :each_slice, size) unless block_given?

    __windows(size) { |items| 0.step(items.size - 1, size) { |start| yield __unchanged(items)[start, size] } }
  end

  def each_cons(size)
    raise ArgumentError, "invalid size" if __int(size) <= 0
    return __enum(self, :each_cons, size) unless block_given?

    __windows(size) { |items| (items.size - size + 1).times { |start| yield __unchanged(items)[start, size] } }
  end

  def take(count)
    raise ArgumentError, "attempt to take negative size" if __int(count) < 0

    items = []
    taken = 0
    __each(self) { |item, _| (items << item).then { return items if (taken += 1) == __int(count) } } if __int(count) > 0
    items
  end

  def take_while
    return __enum(self, :take_while) unless block_given?

    items = []
    __each(self) { |item, several| (several ? yield(*item) : yield(item)) ? items << item : (return items) }
    items
  end

  def drop_while
    return __enum(self, :drop_while) unless block_given?

    dropping = true
    select { |item| !(dropping &&= yield(item) ? true : false) }
  end

  def group_by
    return __enum(self, :group_by) unless block_given?

    each_with_object({}) { |item, groups| yield(item).then { |key| groups[key] = groups.fetch(key, []) + [item] } }
  end

  def to_h
    hash = {}
    __each(self) { |item, several| __store_pair(hash, block_given? ? (several ? yield(*item) : yield(item)) : item) }
    hash
  end

  def uniq
    return self + [] if Array === self && __size(self) <= 1

    seen = {}
    __each(self) do |item, several|
      (block_given? ? (several ? yield(*item) : yield(item)) : item).then { |key| seen[key] = item unless seen.key?(key) }
    end
    seen.values
  end

  def zip(*others)
    __unsupported("zips with a block, or with something that is not an Array") if block_given? || !others.all?(Array)
    index = -1
    rows = []
    __each(self) { |item, _| (index += 1).then { rows << [item, *others.map { |other| other[index] }] } }
    rows
  end
end

module Kernel
  # Whether the test of any item has the wanted outcome.
  def __search(wanted, pattern)
    __each(self) do |item, several|
      passed = __given?(pattern) ? __send(pattern, :===, item) : block_given? ? (several ? yield(*item) : yield(item)) : item
      return true if wanted ? passed : !passed
    end
    false
  end

  def __fold(memo)
    __each(self) { |item, _| memo = __given?(memo) ? yield(memo, item) : item }
    memo if __given?(memo)
  end

  # `sum` corrects the error of each Float addition, so its result is not what `+` gives.
  def __compensated(total) = Float === total && !__real_floats? && !__concrete? ? __some(:float) : total

  def __extreme(direction)
    __fold(__none) { |best, item| (block_given? ? __sign(yield(item, best)) : __compare(item, best)) * direction > 0 ? item : best }
  end

  def __extreme_by(direction)
    best = nil
    best_key = __none
    __each(self) do |item, _|
      key = yield(item)
      next if __given?(best_key) && __compare(key, best_key) * direction <= 0

      best = item
      best_key = key
    end
    best
  end

  def __matching(wanted, pattern)
    kept = []
    __each(self) { |item, _| kept << (block_given? ? yield(item) : item) if (__send(pattern, :===, item) ? true : false) == wanted }
    kept
  end

  def __store_pair(hash, pair)
    pair = __try_convert(pair, Array, :to_ary)
    raise TypeError, "wrong element type (expected array)" if pair.nil?
    raise ArgumentError, "element has wrong array length" if pair.size != 2

    __store(hash, pair[0], pair[1])
  end

  # Windows are cut from a list of the items, which is faithful only if making that has no effects.
  def __windows(size)
    __unsupported("takes windows of an Enumerable that is not an Array or a Range") unless (Array === self || Range === self) && Integer === size
    yield(Array === self ? self + [] : to_a)
    self
  end

  def __unchanged(items) = Range === self || __same_contents?(self, items) ? items : __unsupported("changes an Array while taking windows of it")

  # Ruby's sort is not stable, so all that is known of its result is that it is in order.
  def __sorted(items, &)
    plain = !block_given? && (items.all?(Integer) || items.all?(String))
    exact = items.size <= 1 || __concrete? || (plain && __constant?(items.size) && items.size <= 5 && items.all?(Integer))
    return __inserted(items, &) if __constant?(items.size) && exact

    sorted = __shuffled(items)
    if plain
      sorted.size.times { |later| later.times { |earlier| __assume(__compare(sorted[earlier], sorted[later]) <= 0) } }
    else
      __compare_any_two(items, &) while items.size > 1 && __some(:boolean)
    end
    sorted
  end

  def __compare_any_two(items)
    one = __some(:integer)
    other = __some(:integer)
    __assume(one >= 0 && one < items.size && other >= 0 && other < items.size && one != other)
    block_given? ? __sign(yield(items[one], items[other])) : __compare(items[one], items[other])
  end

  def __inserted(items)
    1.upto(items.size - 1) do |last|
      last.downto(1) do |index|
        one = items[index - 1]
        other = items[index]
        items[index - 1, 2] = (block_given? ? __sign(yield(one, other)) : __compare(one, other)) > 0 ? [other, one] : [one, other]
      end
    end
    items
  end
end
