# frozen_string_literal: false

# Each of these reads the size again in every round, as Ruby does: the block may change the Array.
class Array
  def each
    return __enum(self, :each) unless block_given?

    index = 0
    while index < __size(self)
      yield __at(self, index)
      index += 1
    end
    self
  end

  def each_index
    return __enum(self, :each_index) unless block_given?

    index = 0
    while index < __size(self)
      yield index
      index += 1
    end
    self
  end

  def reverse_each
    return __enum(self, :reverse_each) unless block_given?

    index = __size(self)
    while index > 0
      yield __at(self, index - 1)
      index = __least(index - 1, __size(self))
    end
    self
  end
end
