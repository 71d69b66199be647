# frozen_string_literal: false

# What the models of collections share.
module Kernel
  # Yields the start and the length of the part of a sequence that a Range picks. Nil if it starts outside.
  def __span(range, size)
    start = range.begin.nil? ? 0 : __int(range.begin)
    stop = range.end.nil? ? -1 : __int(range.end)
    start += size if start < 0
    return if start < 0 || start > size

    stop += size if stop < 0
    stop += 1 if range.end.nil? || !range.exclude_end?
    yield start, __most(__least(stop, size) - start, 0)
  end

  # `[]` with a start and a length, for an Array or a String.
  def __part(whole, start, count)
    size = __size(whole)
    start += size if start < 0
    __slice(whole, start, __least(count, size - start)) unless start < 0 || start > size || count < 0
  end

  def __enum(source, name, *args) = __enumerator(Enumerator, source, name, args)
  def __steps(source, *args) = __enumerator(Enumerator::ArithmeticSequence, source, :step, args)

  def __enumerator(type, source, name, args)
    enumerator = __allocate(type)
    __set(enumerator, :@__source, source)
    __set(enumerator, :@__name, name)
    __set(enumerator, :@__args, args)
    enumerator
  end

  # Yields each item, and whether it is several values that were yielded together.
  # The source's `yield` gives nil, unless it `answers` with the block's value.
  def __each(source, answers = false)
    if Array === source || Hash === source || Struct === source
      __unsupported("iterates over a core collection whose `each` is redefined") unless __builtin?(source, :each)
      return source.each { |item| yield item, false }
    end
    __send(source, :each) do |*values|
      __unsupported("iterates over something that yields no value") if values.empty?
      answer = values.size == 1 ? yield(values[0], false) : yield(values, true)
      answer if answers
    end
  end

  def __eql?(left, right) = __same_object?(left, right) || (__send(left, :eql?, right) ? true : false)

  # A long list is searched by `hash`, and a short one by `eql?` alone, which only Ruby's own are known to agree on.
  def __listed?(item, list)
    unless list.empty? || __concrete?
      other = __at(list, __some_position(list.size))
      { other => true } if !__stock_key?(other) && __some(:boolean)
    end
    return list.any? { |one| __eql?(item, one) } if __stock_key?(item)

    { item => true } if __some(:boolean)
    list.each { |one| __some(:boolean) ? __eql?(item, one) : __eql?(one, item) } if __some(:boolean)
    !list.empty? && __some(:boolean)
  end

  def __stock_key?(key) = __untyped?(key) || (__builtin?(key, :eql?) && __builtin?(key, :hash))

  # `inspect` and `hash` ask the same of each part. What Ruby's own methods then ask of its parts is not followed.
  def __ask_parts(parts, name)
    return __by_address { __trust_nested } if __undeclared?(self)

    if __long?(parts)
      return if parts.empty?

      # Any one part stands for all, if none of the program's code runs for it.
      part = __at(parts, __some_position(parts.size))
      return __ask_part(part, name) if __stranger?(part) || !__runs_program?(part, name)
    end
    parts.each { |each| __ask_part(each, name) }
  end

  def __ask_part(part, name)
    return __by_address { __trust_nested } if __stranger?(part)
    return if part.nil? || __real?(part) || Symbol === part || true == part || false == part
    return __take_answer(__send(part, name), name) unless __has_method?(part, name, true) && __builtin?(part, name)
    return __ask_parts(part, name) if Array === part && __concrete?

    __varies("depends on the address of an object") unless String === part || Enumerable === part
    __trust_nested unless String === part
  end

  def __take_answer(answer, name)
    return __interpolate(answer) if name == :inspect

    __unsupported("takes a `hash` that is no Integer") unless Integer === answer
  end

  def __runs_program?(object, name)
    return false if object.nil? || __real?(object) || Symbol === object || true == object || false == object

    !__builtin?(object, __has_method?(object, name, true) ? name : :method_missing)
  end

  def __hash_of(parts) = __ask_parts(parts, :hash).then { __some(:integer) }

  def __dig(value, rest)
    return value if rest.empty? || value.nil?
    raise TypeError, "it does not have #dig method" unless __answers?(value, :dig)

    __send(value, :dig, *rest)
  end

  def __shrink(kept) = __check_frozen(self).size == kept.size ? nil : __replace(self, kept)

  def __splice(start, count, value)
    start += size if start < 0
    raise IndexError, "index or length is out of range" if start < 0 || count < 0

    __replace(self, take(start) + __filled(__most(start - size, 0), nil) + __destructure(value) + drop(start + count))
    value
  end

  def __passes(item, several, pattern)
    return __send(pattern, :===, item) if __given?(pattern)
    return item unless block_given?

    several ? yield(*item) : yield(item)
  end

  # Whether the test of any item has the wanted outcome.
  def __search(wanted, pattern, &block)
    if __abstract?(self) && !(Hash === self) && __builtin?(self, :each)
      none = __every { |item| __passes(item, false, pattern, &block) ? !wanted : wanted }
      return !none unless none.nil?
    end
    __each(self) do |item, several|
      passed = __passes(item, several, pattern, &block)
      return true if wanted ? passed : !passed
    end
    false
  end

  # Whether the block is truthy for each item of a Set or an Array, with no loop. Nil if it takes one.
  def __every(&) = Array === self ? __every_index(self) { |index| yield __at(self, index) } : __every_key(self, &)

  def __fold(memo)
    __each(self) { |item, _| memo = __given?(memo) ? yield(memo, item) : item }
    memo if __given?(memo)
  end

  # `sum` corrects the error of each Float addition, so its result is not what `+` gives.
  def __compensated(total)
    return total if !(Float === total) || __real_floats?

    __concrete? ? __likely(total) : __some(:float)
  end

  def __matching(wanted, pattern)
    kept = []
    __each(self) do |item, _|
      kept << (block_given? ? yield(item) : item) if (__send(pattern, :===, item) ? true : false) == wanted
    end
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
    unless (Array === self || Range === self) && Integer === size
      __unsupported("takes windows of an Enumerable that is not an Array or a Range")
    end
    items = Array === self ? self + [] : to_a
    yield items
    __unchanged(items)
    self
  end

  def __unchanged(items)
    if Range === self || __same_contents?(self, items)
      items
    else
      __unsupported("changes an Array while taking windows of it")
    end
  end

  def __unsupported_default = @__default || @__default_proc ? __unsupported("copies a Hash that has a default") : self

  def __pairs_where
    {}.tap do |kept|
      __union(self, {}).then { |copy| copy.each { |key, value| __store(kept, key, value) if yield(key, value) } }
    end
  end

  def __each_pair
    __keys(self).each_index { |position| __keeping_keys { yield __key_at(self, position), __value_at(self, position) } }
    self
  end

  # Ruby raises as soon as a key is added, so the check is made however the block is left.
  def __keeping_keys
    keys = __keys(self)
    yield
  ensure
    __unsupported("may add or remove keys while it iterates over them") unless __has_keys?(self, keys)
  end

  # For Sets and Hashes, where no loop is needed. Two that have the same keys have the same size.
  def __same_keys(other)
    covered = __every_key(other) { |key| __position(self, key) >= 0 }
    same = covered && __every_key(self) { |key| __position(other, key) >= 0 && yield(key) }
    __same_size(self, other) if same
    same
  end

  def __within?(other)
    __each_pair { |key, value| return false unless other.key?(key) && __equal?(value, other.fetch(key)) }
    true
  end

  def __if_shrunk
    before = __size(self)
    yield
    self unless __size(self) == before
  end

  def __drop_pairs(wanted)
    __check_frozen(self)
    position = 0
    while position < __size(self)
      passed = __keeping_keys { yield __key_at(self, position), __value_at(self, position) }
      (passed ? wanted : !wanted) ? __remove(self, position) : position += 1
    end
    self
  end

  # Ruby moves the kept elements down as it goes, so the block may find any of them in any place.
  def __filter_in_place
    items = __check_frozen(self) + []
    finished = false
    kept = items.select do |item|
      shown = __replace(self, __resampled(items)) + []
      yield(item).tap { __unchanged(shown) }
    end
    finished = true
    __replace(self, kept).then { self unless kept.size == items.size }
  ensure
    __unsupported("leaves a filter of an Array early") unless finished || __frozen?(self)
  end

  def __last = @__end - (@__exclusive ? 1 : 0)

  def __covers?(value)
    unless @__begin.nil?
      order = __send(@__begin, :<=>, value)
      return false if order.nil? || __sign(order) > 0
    end
    return true if @__end.nil?

    order = __send(value, :<=>, @__end)
    !order.nil? && __sign(order) < (@__exclusive ? 0 : 1)
  end

  def __set_of(other) = Set === other ? __plain_set(other) : raise(ArgumentError, "value must be a set")

  # Some versions of Set call these where others, and the models, do not.
  def __plain_set(set)
    is_plain = __builtin?(set, :include?) && __builtin?(set, :each) && __builtin?(set, :size)
    is_plain ? set : __unsupported("uses a Set that has its own `include?`, `each` or `size`")
  end

  def __items_of(source)
    return __plain_set(source).to_a if Set === source
    return source.to_a if Array === source || Range === source

    if source.nil? || __real?(source)
      raise(ArgumentError, "value must be enumerable")
    else
      __unsupported("makes a Set of an Enumerable")
    end
  end

  def __member(key)
    names = __members(self)
    if Symbol === key || String === key
      name = names.find { |member| member == key.to_sym }
      raise NameError, "no such member in struct" unless name

      return name
    end
    names[__int(key)] || raise(IndexError, "offset is outside the struct")
  end

  def __plain_item?(item)
    !(Array === item) && !__has_method?(item, :to_ary, true) && __builtin?(item, :method_missing)
  end
end
