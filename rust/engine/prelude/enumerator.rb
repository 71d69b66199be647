# frozen_string_literal: false

class Enumerator
  def each(&) = block_given? ? __send(@__source, @__name, *@__args, &) : self
  def each_with_index(&) = block_given? ? with_index(0, &) : __enum(self, :with_index, 0)

  def with_index(offset = 0)
    return __enum(self, :with_index, offset) unless block_given?

    index = (offset.nil? ? 0 : __integer(offset)) - 1
    result = __each(self, true) { |item, _| yield item, index += 1 }
    Enumerator::ArithmeticSequence === self ? @__source : result
  end

  def with_object(memo)
    return __enum(self, :with_object, memo) unless block_given?

    __each(self, true) { |item, _| yield item, memo }
    memo
  end
  alias each_with_object with_object

  class ArithmeticSequence
    def each(&) = block_given? ? __send(@__source, @__name, *@__args, &).then { self } : self

    def size
      known = Range === @__source && Integer === @__args[0] && Integer === @__source.begin && Integer === @__source.end
      known ? (@__source.size + @__args[0] - 1) / @__args[0] : __unsupported("counts steps that are not of Integers")
    end
  end
end
