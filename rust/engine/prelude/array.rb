# frozen_string_literal: false

class Array
  def self.[](*items) = __instantiate(self).replace(items)
  def initialize_copy(original) = replace(original)
  def size = __size(self)
  alias length size
  def empty? = __size(self) == 0
  def to_a = __identical?(__class(self), Array) ? self : self + []
  def to_ary = self
  alias deconstruct to_ary
  def freeze = __freeze(self)
  def inspect = __ask_parts(self, :inspect).then { "[#{__some(:string)}]" }
  alias to_s inspect
  def +(other) = __join(self, __to_ary(other))
  def -(other) = __to_ary(other).then { |dropped| reject { |item| __listed?(item, dropped) } }
  def &(other) = __to_ary(other).then { |kept| select { |item| __listed?(item, kept) }.uniq }
  def |(other) = (self + other).uniq
  def intersect?(other) = __to_ary(other).then { |kept| any? { |item| __listed?(item, kept) } }
  def reverse = __reversed(self)
  def compact = reject { |item| item.nil? }
  def first(count = __none) = __given?(count) ? take(count) : at(0)
  def last(count = __none) = __given?(count) ? __slice(self, size - take(count).size, take(count).size) : at(-1)
  def drop(count) = __slice(self, take(count).size, size - take(count).size)
  def dig(index, *rest) = __dig(at(index), rest)

  def values_at(*indices)
    indices.map { |index| Range === index ? __unsupported("passes `values_at` a Range") : at(index) }
  end

  def index(wanted = __none, &) = find_index(wanted, &)
  def rotate(count = 1) = __int(count).then { |shift| empty? ? [] : drop(shift % size) + take(shift % size) }

  def include?(wanted)
    absent = __every { |item| !__equal?(item, wanted) } if __abstract?(self)
    absent.nil? ? each { |item| return true if __equal?(item, wanted) }.then { false } : !absent
  end

  def assoc(key)
    find do |pair|
      if Array === pair
        !pair.empty? && __equal?(pair[0], key)
      else
        __unsupported("calls `assoc` on an element that is not an Array")
      end
    end
  end

  def bsearch_index(&) = block_given? ? __bisect(&) : __enum(self, :bsearch_index)
  def bsearch(&) = block_given? ? __bisect(&)&.then { |index| at(index) } : __enum(self, :bsearch)
  def shuffle = __chance("draws a random number").then { __shuffled(self) }
  def sample = shuffle.first
  def hash = __hash_of(self)
  def union(*others) = others.inject(self) { |all, other| all + other }.uniq
  def difference(*others) = others.inject(self + []) { |rest, other| rest - other }
  def intersection(*others) = others.inject(self + []) { |common, other| common & other }

  def rassoc(value)
    find do |pair|
      if Array === pair
        pair.size > 1 && __equal?(pair[1], value)
      else
        __unsupported("calls `rassoc` on an element that is not an Array")
      end
    end
  end

  def initialize(size = __none, item = __none)
    return clear unless __given?(size)

    source = __try_convert(size, Array, :to_ary) unless __given?(item) || Integer === size
    return replace(source) if source
    raise ArgumentError, "negative array size" if __int(size) < 0
    return replace(__filled(__int(size), __given?(item) ? item : nil)) unless block_given?

    items = []
    __int(size).times { |index| items << yield(index) }
    replace(items)
  end

  def at(index)
    index = __int(index)
    size = __size(self)
    index += size if index < 0
    __at(self, index) if index >= 0 && index < size
  end

  def [](index, count = __none)
    return __part(self, __int(index), __int(count)) if __given?(count)
    return at(index) if Integer === index
    return __span(index, size) { |start, length| __slice(self, start, length) } if Range === index

    Enumerator === index ? __unsupported("slices by steps") : at(index)
  end
  alias slice []

  def fetch(index, default = __none)
    return at(index) if __int(index) >= -size && __int(index) < size
    return yield(index) if block_given?

    __given?(default) ? default : raise(IndexError, "index outside of array bounds")
  end

  def take(count)
    raise ArgumentError, "negative array size" if __int(count) < 0

    __slice(self, 0, __least(__int(count), size))
  end

  def *(other)
    separator = __try_convert(other, String, :to_str) unless Integer === other
    return join(separator) if separator
    raise ArgumentError, "argument must be non-negative" if __int(other) < 0
    return __filled(__int(other), self[0]) if size == 1

    Array.new(size * __int(other)) { |index| __at(self, index % size) }
  end

  def ==(other)
    return true if __identical?(self, other)
    return __answers?(other, :to_ary) && __equal?(other, self) unless Array === other
    return false unless size == other.size

    same = __every_index(self) { |index| __equal?(__at(self, index), __at(other, index)) } if __abstract?(self)
    return same unless same.nil?

    each_index { |index| return false unless __equal?(self[index], other[index]) }
    size == other.size
  end

  def eql?(other)
    Array === other && size == other.size &&
      each_index { |index| return false unless __eql?(self[index], other[index]) }.then { true }
  end

  def <=>(other)
    other = __try_convert(other, Array, :to_ary)
    return if other.nil?
    return 0 if __identical?(self, other)

    __least(size, other.size).times do |index|
      __send(self[index], :<=>, other[index]).then { |order| return order unless Integer === order && order == 0 }
    end
    size <=> other.size
  end

  def rindex(wanted = __none)
    return __enum(self, :rindex) unless __given?(wanted) || block_given?

    items = self + []
    (size - 1).downto(0) do |index|
      return index if __given?(wanted) ? __equal?(items[index], wanted) : yield(__unchanged(items)[index])
    end
    nil
  end

  def join(separator = nil)
    separator = __separator(:$,) if separator.nil?
    separator = separator.nil? || empty? ? "" : __to_str(separator)
    return __joined(map { |item| __joinable(item) + "" }, separator) if __proving? && !__constant?(size)

    text = ""
    each_with_index { |item, index| text << (index == 0 ? "" : separator) << __joinable(item) }
    text
  end

  def flatten(depth = nil)
    depth = depth.nil? ? -1 : __int(depth)
    return self + [] if depth == 0 || (!__constant?(size) && all? { |item| __plain_item?(item) })

    __unsupported("flattens Arrays that may nest deeply") if depth < -4
    flat_map { |item| __try_convert(item, Array, :to_ary)&.flatten(depth - 1) || [item] }
  end

  def transpose
    return [] if empty?

    width = __to_ary(self[0]).size
    each { |row| raise IndexError, "element size differs" unless __to_ary(row).size == width }
    Array.new(width) { |column| map { |row| __to_ary(row)[column] } }
  end

  # Only the directives that make UTF-8 are known, since any other String may be binary.
  def pack(template)
    return __base64(self[0]) if template == "m0" && String === self[0]

    codes = (template == "C*" || template == "U*") && all? { |code| Integer === code && code >= 0 && code < 128 }
    codes ? map(&:chr).join("") : __foreign(nil) || __unsupported("packs something other than ASCII codes")
  end

  def product(other = __none)
    __unsupported("calls `product` with a block, or with no Array") if block_given? || !__given?(other)
    seconds = __to_ary(other)
    flat_map { |first| seconds.map { |second| [first, second] } }
  end
end
