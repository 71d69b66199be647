# frozen_string_literal: false

# Where `each` yields several values at once, some methods pass them on as they came, and others as one Array.
module Enumerable
  def to_a = [].tap { |items| __each(self) { |item, _| items << item } }
  alias entries to_a
  def to_set(&) = Set.new(self, &)
  def include?(wanted) = __each(self) { |item, _| return true if __equal?(item, wanted) }.then { false }
  alias member? include?
  def first(count = __none) = __given?(count) ? take(count) : __each(self) { |item, _| return item }.then { nil }
  def drop(count) = [].drop(count).then { to_a.drop(count) }
  def compact = to_a.compact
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
    __each(self) do |item, several|
      (several ? yield(*item) : yield(item)).then { |result| results << result if result }
    end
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
    count = 0
    __each(self) do |item, _|
      yield(item) ? passed << item : failed << item
      count += 1
    end
    __assume(passed.size + failed.size == count)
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

  def one?(pattern = __none, &block)
    found = 0
    __each(self) do |item, several|
      next unless __passes(item, several, pattern, &block)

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
    if Range === self && !block_given? && Integer === @__begin && Integer === @__end
      __unsupported("sums a Range from something other than an Integer") unless Integer === start
      return start + (size * (@__begin + __last) / 2)
    end
    whole = __total(self) if __abstract?(self) && Array === self && Integer === start && !block_given?
    return start + whole if whole

    __fold(start) do |total, item|
      value = block_given? ? yield(item) : item
      # Ruby may add up the numbers first, and then add the start to them.
      __unsupported("sums numbers from something that is not one") if __real?(value) && !(Numeric === start)
      __compensated(__send(total, :+, value))
    end
  end

  def each_with_index
    return __enum(self, :each_with_index) unless block_given?

    index = -1
    __each(self, true) { |item, _| yield item, index += 1 }
    self
  end

  def each_with_object(memo)
    return __enum(self, :each_with_object, memo) unless block_given?

    __each(self, true) { |item, _| yield item, memo }
    memo
  end

  def reverse_each(&)
    return __enum(self, :reverse_each) unless block_given?

    to_a.reverse_each(&)
    self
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
    kept = []
    __each(self) { |item, _| kept << item unless (dropping &&= yield(item) ? true : false) }
    kept
  end

  def to_h
    hash = {}
    __each(self, true) do |item, several|
      __store_pair(hash, block_given? ? (several ? yield(*item) : yield(item)) : item)
      hash
    end
    hash
  end

  def each_entry
    return __enum(self, :each_entry) unless block_given?

    __each(self) { |item, _| yield item }
    self
  end
end
