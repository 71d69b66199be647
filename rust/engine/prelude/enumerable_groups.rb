# frozen_string_literal: false

# The methods that sort, group, pair or window the items.
module Enumerable
  def sort(&) = __sorted(Array === self ? self + [] : to_a, &)
  def min(count = nil, &) = count.nil? ? __extreme(-1, &) : __first_of(count) { sort(&) }
  def max(count = nil, &) = count.nil? ? __extreme(1, &) : __first_of(count) { sort(&).reverse }

  def min_by(count = nil, &)
    return __enum(self, :min_by, count) unless block_given?

    count.nil? ? __extreme_by(-1, &) : __first_of(count) { sort_by(&) }
  end

  def max_by(count = nil, &)
    return __enum(self, :max_by, count) unless block_given?

    count.nil? ? __extreme_by(1, &) : __first_of(count) { sort_by(&).reverse }
  end

  def minmax
    items = Array === self ? self : to_a
    __unsupported("calls `minmax` on elements that are not all Integers") if block_given? || !items.all?(Integer)
    [items.min, items.max]
  end

  def minmax_by
    return __enum(self, :minmax_by) unless block_given?

    pairs = []
    __each(self) { |item, _| pairs << [yield(item), item] }
    unless pairs.all? { |key, _| Integer === key }
      __unsupported("calls `minmax_by` with keys that are not all Integers")
    end
    [pairs.min_by { |key, _| key }&.last, pairs.max_by { |key, _| key }&.last]
  end

  def sort_by
    return __enum(self, :sort_by) unless block_given?

    pairs = []
    __each(self) { |item, _| pairs << [yield(item), item] }
    __sorted_pairs(pairs).map { |pair| pair[1] }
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

  def tally
    counts = {}
    __each(self) { |item, _| __store_uncopied(counts, item, counts.fetch(item, 0) + 1) }
    __plain_keys?(self) ? __keyed_by(counts, self) : counts
  end

  def group_by
    return __enum(self, :group_by) unless block_given?

    groups = {}
    __each(self) { |item, _| yield(item).then { |key| groups[key] = groups.fetch(key, []) + [item] } }
    __values(groups).each { |group| __assume(!group.empty?) } if __long?(self)
    groups
  end

  def uniq
    return self + [] if Array === self && __size(self) <= 1
    return __distinct if !block_given? && __plain_keys?(self)

    seen = {}
    __each(self) do |item, several|
      key = block_given? ? (several ? yield(*item) : yield(item)) : item
      seen[key] = item unless seen.key?(key)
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
