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

  def cycle(count = nil, &)
    return __enum(self, :cycle, count) unless block_given?

    count.nil? ? (each(&) until empty?) : __int(count).times { each(&) }
    nil
  end

  def take_while
    return __enum(self, :take_while) unless block_given?

    each_index { |index| return take(index) unless yield __at(self, index) }
    self + []
  end

  def drop_while
    return __enum(self, :drop_while) unless block_given?

    each_index { |index| return drop(index) unless yield __at(self, index) }
    []
  end

  # Whether an element is read again after the block has run depends on the version of Ruby.
  def select
    return __enum(self, :select) unless block_given?

    kept = []
    each_index do |index|
      before = self + []
      next unless yield __at(self, index)

      kept << (__same_contents?(self, before) || __some(:boolean) ? __at(before, index) : at(index))
    end
    kept
  end
  alias filter select
end
