# frozen_string_literal: false

# Sorting, and finding the least and the greatest.
module Kernel
  # Ruby's sort is not stable, so all that is known of its result is that it is in order.
  def __sorted(items, &)
    plain = !block_given? && (items.all?(Integer) || items.all?(String))
    few = plain && __constant?(items.size) && items.size <= 5 && items.all?(Integer)
    if __constant?(items.size)
      return __inserted(items, &) if items.size <= 1 || few || (plain && __concrete?)
      return __inserted(__likely(items), &) if __concrete?
    end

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
        order = block_given? ? __sign(yield(one, other)) : __compare(one, other)
        items[index - 1, 2] = order > 0 ? [other, one] : [one, other]
      end
    end
    items
  end

  def __extreme(direction)
    known = __beyond_all(direction) if __abstract?(self) && !block_given? && !(Hash === self) && __builtin?(self, :each)
    return known if known

    __fold(__none) do |best, item|
      (block_given? ? __sign(yield(item, best)) : __compare(item, best)) * direction > 0 ? item : best
    end
  end

  # The least or the greatest of some Integers, by what is true of it. Nil if there is none, or if that takes a loop.
  def __beyond_all(direction)
    return if !__every { |item| Integer === item } || __size(self) == 0

    best = __some(:integer)
    bounding = __every { |item| (best - item) * direction >= 0 }
    absent = __every { |item| item != best }
    __assume(bounding && !absent).then { best } unless bounding.nil? || absent.nil?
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

  def __first_of(count)
    raise ArgumentError, "negative size" if __int(count) < 0

    __int(count) == 0 ? [] : yield.first(count)
  end

  # Each pair has a key first. With Integer keys the order is known, but for ties.
  def __sorted_pairs(pairs)
    return __sorted(pairs) { |one, other| __compare(one[0], other[0]) } unless pairs.all? { |key, _| Integer === key }
    return __inserted(pairs) { |one, other| one[0] <=> other[0] } if __distinct_constants?(pairs.map(&:first))

    __shuffled(pairs).tap do |sorted|
      sorted.size.times { |later| later.times { |earlier| __assume(sorted[earlier][0] <= sorted[later][0]) } }
    end
  end

  def __distinct_constants?(keys)
    __constant?(keys.size) && keys.size <= 16 && __constant?(*keys) && keys.uniq.size == keys.size
  end

  # The position that a binary search ends at, or nil.
  def __bisect
    low = 0
    high = count = size
    satisfied = false
    while low < high
      __assume(low >= 0 && high <= count)
      middle = low + ((high - low) / 2)
      answer = yield at(middle)
      is_true = __identical?(answer, true)
      __unsupported("searches by an odd answer") if answer && !is_true && !(Integer === answer)
      return middle if Integer === answer && answer == 0

      satisfied ||= is_true
      is_true || (Integer === answer && answer < 0) ? high = middle : low = middle + 1
    end
    __assume(low >= 0 && (low < count || !satisfied))
    low if satisfied
  end
end
