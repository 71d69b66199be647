# frozen_string_literal: false

# What is known of the distinct items of an Array of any size.
module Kernel
  # Whether a loop over it would be summarised, so that what its result is known for had better be stated.
  def __long?(items) = __proving? && Array === items && !__constant?(__size(items))

  # Whether a Hash finds each item by its value, and runs none of the program's code to do so.
  def __plain_keys?(items)
    __long?(items) && __builtin?(items, :each) && items.all? { |item| __plain_key?(item) }
  end

  def __plain_key?(item)
    Integer === item || Symbol === item || (String === item && __builtin?(item, :hash) && __builtin?(item, :eql?))
  end

  # States that the keys of a Hash or a Set are the items.
  def __keyed_by(table, items)
    items.each { |item| __assume(__position(table, item) >= 0) }
    __keys(table).each { |key| __assume(__eql?(key, __at(items, __some_position(items.size)))) }
    table
  end

  def __distinct
    return [] if empty?

    kept = __resampled(self).take(__some_position(size) + 1)
    __assume(__eql?(__at(kept, 0), __at(self, 0)))
    each { |item| __assume(__eql?(item, __at(kept, __some_position(kept.size)))) }
    kept.size.times { |later| later.times { |earlier| __assume(!__eql?(__at(kept, earlier), __at(kept, later))) } }
    if kept.size == size
      each_index { |index| __assume(__eql?(__at(kept, index), __at(self, index))) }
    else
      later = __some_position(size)
      __assume(__eql?(__at(self, __some_position(later)), __at(self, later)))
    end
    kept
  end
end
