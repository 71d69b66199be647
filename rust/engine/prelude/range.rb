# frozen_string_literal: false

class Range
  def initialize(from, to, exclusive = false) = __range(from, to, exclusive ? true : false, self)
  def begin = @__begin
  def end = @__end
  def exclude_end? = @__exclusive
  def to_s = "#{@__begin}#{@__exclusive ? "..." : ".."}#{@__end}"
  def hash = __hash_of([@__begin, @__end])
  def inspect = __ask_parts([@__begin, @__end], :inspect).then { __some(:string) }

  def ==(other)
    Range === other && __equal?(@__begin, other.begin) && __equal?(@__end, other.end) &&
      @__exclusive == other.exclude_end?
  end

  def eql?(other)
    Range === other && __eql?(@__begin, other.begin) && __eql?(@__end, other.end) && @__exclusive == other.exclude_end?
  end

  def %(stride, &) = step(stride, &)
  def minmax = block_given? ? __unsupported("passes `minmax` a block") : [min, max]

  def ===(other)
    if __since?(3, 2) && !__since?(3, 3) && (@__begin.nil? || @__end.nil?) && !__real?(@__begin || @__end)
      __unsupported("matches by an open Range that is not of numbers, which this version of Ruby may refuse")
    end
    __covers?(other)
  end

  def cover?(other)
    return __covers?(other) unless Range === other

    unless [@__begin, @__end, other.begin, other.end].all?(Integer)
      __unsupported("compares Ranges that are not of Integers")
    end
    other.size > 0 && other.begin >= @__begin && other.max <= __last
  end

  def include?(other)
    __unsupported("looks into a Range that is not of numbers") unless __real?(@__begin) || __real?(@__end)
    __covers?(other)
  end
  alias member? include?

  def size
    __unsupported("takes the size of a Range that is not of Integers") unless Integer === @__begin && Integer === @__end
    __most(__last - @__begin + 1, 0)
  end

  def first(count = __none)
    raise RangeError, "cannot get the first element of beginless range" if @__begin.nil?

    __given?(count) ? take(count) : @__begin
  end

  def last(count = __none)
    raise RangeError, "cannot get the last element of endless range" if @__end.nil?
    return @__end unless __given?(count)

    __unsupported("takes the last elements of a beginless Range") if __since?(4, 0) && @__begin.nil?
    # Ruby 4.0 calls it, and earlier versions do not.
    __unsupported("takes the last elements of a Range whose `each` is redefined") unless __builtin?(self, :each)
    __range(@__begin, @__end, @__exclusive).to_a.last(count)
  end

  def min
    raise RangeError, "cannot get the minimum of beginless range" if @__begin.nil?

    __unsupported("passes `min` a block") if block_given?
    @__begin if @__end.nil? || __compare(@__begin, @__end) < (@__exclusive ? 0 : 1)
  end

  def max
    raise RangeError, "cannot get the maximum of endless range" if @__end.nil?

    if block_given? || !(Integer === @__begin && Integer === @__end)
      __unsupported("takes the maximum of a Range that is not of Integers")
    end
    __last if size > 0
  end

  def to_a
    raise RangeError, "cannot convert endless range to an array" if @__end.nil?

    items = []
    __each(self) { |item, _| items << item }
    items
  end
  alias entries to_a

  def each(&)
    return __enum(self, :each) unless block_given?

    Float === @__begin || Float === @__end ? __unsupported("iterates over a Range that has a Float") : step(1, &)
  end

  def reverse_each(&)
    return __enum(self, :reverse_each) unless block_given?

    __last.downto(@__begin, &) if size > 0
    self
  end

  def bsearch(&)
    return __enum(self, :bsearch) unless block_given?

    plain = Integer === @__begin && Integer === @__end && @__begin >= 0 && @__end < 2**61
    __unsupported("searches a Range that is not of natural numbers") unless plain
    __since?(3, 3) ? __bisect_open(@__begin - 1, __last + 1, nil, &) : __bisect_closed(@__begin, __last, nil, &)
  end

  def step(stride = 1, &)
    __refuse_nil("can't iterate from nil") if @__begin.nil? && block_given? && stride == 1
    return __step_floats(stride, &) if Float === @__begin || Float === @__end || Float === stride

    unless Integer === @__begin && Integer === stride && (@__end.nil? || Integer === @__end)
      __unsupported("iterates over a Range that is not of Integers")
    end
    raise ArgumentError, "step can't be 0" if stride == 0

    __unsupported("steps backwards, which depends on the version of Ruby") if stride < 0
    return __steps(self, stride) unless block_given?

    current = @__begin
    last = @__end && __last
    while last.nil? || current <= last
      yield current
      current += stride
    end
    self
  end

  def count(*item, &)
    return to_a.count(*item, &) unless item.empty? && !block_given?
    return Float::INFINITY if @__begin.nil? || @__end.nil?

    Integer === @__begin && Integer === @__end ? size : to_a.size
  end
end
