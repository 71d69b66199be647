# frozen_string_literal: false

class Array
  def replace(other) = __replace(__check_frozen(self), __to_ary(other))
  def clear = __replace(self, [])
  def <<(item) = __replace(self, __join(self, [item]))
  def push(*items) = __replace(self, __join(self, items))
  alias append push
  def unshift(*items) = __replace(self, __join(items, self))
  alias prepend unshift
  def concat(*others) = __replace(__check_frozen(self), others.inject(self) { |all, other| all + other })
  def reverse! = __replace(self, reverse)
  def rotate!(count = 1) = __replace(self, rotate(count))
  def sort!(&) = __replace(__check_frozen(self), sort(&))

  def sort_by!(&)
    return __enum(self, :sort_by!) unless block_given?

    # Whether the block is called for a lone element depends on the version of Ruby.
    __replace(__check_frozen(self), size > 1 || __some(:boolean) ? sort_by(&) : self)
  end

  def compact! = __shrink(compact)
  def uniq!(&) = __shrink(__check_frozen(self).uniq(&))
  def reject!(&) = block_given? ? __filter_in_place { |item| !yield(item) } : __enum(self, :reject!)
  def select!(&) = block_given? ? __filter_in_place(&) : __enum(self, :select!)
  alias filter! select!
  def delete_if(&) = block_given? ? reject!(&) || self : __enum(self, :delete_if)
  def keep_if(&) = block_given? ? select!(&) || self : __enum(self, :keep_if)

  def pop(count = __none)
    taken = __check_frozen(self).last(count)
    __replace(self, __slice(self, 0, size - (__given?(count) ? taken.size : 1))) unless empty?
    taken
  end

  def shift(count = __none)
    taken = __check_frozen(self).first(count)
    __replace(self, drop(__given?(count) ? taken.size : 1)) unless empty?
    taken
  end

  def []=(index, second, third = __none)
    __unsupported("stores before the start of a frozen Array") if __frozen?(self) && Integer === index && index < -size
    __check_frozen(self)
    return __splice(__int(index), __int(second), third) if __given?(third)

    if Range === index
      __span(index, size) { |start, count| return __splice(start, count, second) }
      __unsupported("assigns to a Range outside an Array")
    end

    index = __int(index)
    index += size if index < 0
    raise IndexError, "index too small for array" if index < 0

    index < size ? __put(self, index, second) : __replace(self, self + __filled(index - size, nil) + [second])
    second
  end

  def insert(index, *items)
    return __check_frozen(self) if items.empty? && __int(index)

    index = __int(index)
    raise IndexError, "index too small for array" if index < -size - 1 && __check_frozen(self)

    __splice(index < 0 ? index + size + 1 : index, 0, items)
    self
  end

  def delete_at(index)
    index = __int(index)
    index += size if index < 0
    return if index < 0 || index >= size

    __at(self, index).tap { __replace(self, take(index) + drop(index + 1)) }
  end

  def delete(unwanted)
    found = __none
    kept = reject { |item| __equal?(item, unwanted).tap { |same| found = item if same } }
    return block_given? ? yield(unwanted) : nil unless __given?(found)

    __replace(self, kept)
    found
  end

  def slice!(index, count = __none)
    __check_frozen(self)
    return delete_at(index) unless __given?(count) || Range === index
    return __span(index, size) { |start, length| slice!(start, length) } unless __given?(count)

    self[index, count]&.tap { |taken| __splice(__int(index), taken.size, []) }
  end

  def map!
    return __enum(self, :map!) unless block_given?

    __check_frozen(self).each_index { |index| self[index] = yield(self[index]) }
  end
  alias collect! map!

  def fill(item = __none, start = nil, count = nil)
    return __fill(item, start, count) if __given?(item) && !block_given?

    __unsupported("fills a part of an Array by a block") if __given?(item) || !block_given?
    __check_frozen(self).size.times do |index|
      yield(index).then { |value| index < size ? __put(self, index, value) : (return self) }
    end
    self
  end

  def flatten!(depth = nil)
    nested = __check_frozen(self).any? { |item| __try_convert(item, Array, :to_ary) }
    __replace(self, flatten(depth)) unless (!depth.nil? && __int(depth) == 0) || !nested
  end
end

module Kernel
  def __fill(item, start, count)
    return __replace(self, __filled(size, item)) if start.nil? && count.nil?
    return __fill_span(item, start) if Range === start && count.nil?

    start = start.nil? ? 0 : __int(start)
    start = __most(start + size, 0) if start < 0
    count = count.nil? ? size - start : __int(count)
    return __check_frozen(self) if count < 0

    __unsupported("makes an Array that is too big") if start + count > size && start + count >= 2**60
    front = start <= size ? __slice(self, 0, start) : __join(self, __filled(start - size, nil))
    back = start + count < size ? __slice(self, start + count, size - start - count) : []
    __replace(self, __join(__join(front, __filled(count, item)), back))
  end

  def __fill_span(item, span)
    first = span.begin.nil? ? 0 : __int(span.begin)
    first += size if first < 0
    raise RangeError, "out of range" if first < 0

    last = span.end.nil? ? -1 : __int(span.end)
    last += size if last < 0
    __fill(item, first, __most(last - first + (span.exclude_end? && !span.end.nil? ? 0 : 1), 0))
  end
end
