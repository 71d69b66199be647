# frozen_string_literal: false

# From Ruby 4.0 it is written in C. That refuses a frozen Set at once, and calls no method that may be redefined.
class Set
  def self.[](*items) = __new_set(self, items)
  def initialize_dup(_original) = self
  def initialize_copy(_original) = self
  def size = __size(self)
  alias length size
  def empty? = __size(self) == 0
  def to_a = __keys(self)
  def to_set = __identical?(__class(self), Set) && !block_given? ? self : __unsupported("converts a Set")
  def include?(item) = __position(self, item) >= 0
  alias member? include?
  alias === include?
  def freeze = __freeze(self)
  def inspect = __ask_parts(to_a, :inspect).then { __some(:string) }
  alias to_s inspect
  def hash = __hash_of(to_a)
  def clear = __replace(self, {})
  def add(item) = __store(self, item, true)
  alias << add
  def add?(item) = __plain_set(__changing_set).include?(item) ? nil : __add_item(item)

  def delete(item)
    __position(__check_frozen(self), item).then { |position| position >= 0 ? __remove(self, position) : self }
  end

  def delete?(item) = __plain_set(__changing_set).include?(item) ? __delete_item(item) : nil
  def each = block_given? ? __each_pair { |item, _| yield item } : __enum(self, :each)

  def merge(other)
    __changing_set
    if Set === other
      __replace(self, __union(self, other))
    else
      __items_of(other).each { |item| __add_item(item) }.then { self }
    end
  end

  def |(other) = __copy(self).merge(other)
  alias + |
  alias union |
  def -(other) = __items_of(other).each_with_object(__copy(self)) { |item, rest| rest.delete(item) }
  alias difference -

  def subset?(other)
    within = __every_key(self) { |item| __set_of(other).include?(item) } if __abstract?(self) && Set === other
    within.nil? ? size <= __set_of(other).size && to_a.all? { |item| other.include?(item) } : within
  end
  alias <= subset?
  def superset?(other) = __set_of(other).subset?(self)
  alias >= superset?
  def intersect?(other) = __items_of(other).any? { |item| __plain_set(self).include?(item) }
  def disjoint?(other) = !intersect?(other)
  def proper_subset?(other) = size < __set_of(other).size && subset?(other)
  alias < proper_subset?
  def proper_superset?(other) = __set_of(other).proper_subset?(self)
  alias > proper_superset?
  def subtract(other) = __changing_set.tap { __items_of(other).each { |item| __delete_item(item) } }
  def join(separator = nil) = to_a.join(separator)
  def eql?(other) = Set === other && self == other
  def <=>(other) = Set === other ? (self == other ? 0 : (subset?(other) ? -1 : (superset?(other) ? 1 : nil))) : nil
  def replace(other) = Set === other ? __replace(self, other) : __unsupported("replaces a Set with something else")
  def delete_if(&) = block_given? ? __drop_items(true, &) : __enum(self, :delete_if)
  def keep_if(&) = block_given? ? __drop_items(false, &) : __enum(self, :keep_if)
  def reject!(&) = block_given? ? __if_shrunk { __drop_items(true, &) } : __enum(self, :reject!)
  def select!(&) = block_given? ? __if_shrunk { __drop_items(false, &) } : __enum(self, :select!)
  alias filter! select!
  def collect!(&) = block_given? ? __replace(__changing_set, Set.new(map(&))) : __enum(self, :collect!)
  alias map! collect!

  def ==(other)
    return false unless Set === other

    same = __same_keys(other) { true } if __abstract?(self, other)
    same.nil? ? size == other.size && subset?(other) : same
  end

  def initialize(items = nil)
    was_empty = empty?
    __unsupported("makes a Set of a Set by a block") if block_given? && Set === items
    __items_of(items).each { |item| __add_item(block_given? ? yield(item) : item) } unless items.nil?
    __keyed_by(self, items) if !block_given? && was_empty && __builtin?(self, :add) && __plain_keys?(items)
    nil
  end

  def &(other)
    walked, probed = Set === other && other.size > size ? [self, other] : [other, self]
    __new_set(__class(self), __items_of(walked).select { |item| __plain_set(probed).include?(item) })
  end
  alias intersection &

  def ^(other)
    __unsupported("takes the `^` of a subclass of Set") unless __identical?(__class(self), Set)
    other = Set.new(__items_of(other))
    __since?(4, 0) ? (self - other).merge(other - self) : (other - self).merge(self - other)
  end
end

module Kernel
  def __changing_set = __since?(4, 0) ? __check_frozen(self) : self
  def __add_item(item) = __since?(4, 0) ? add(item) : __send(self, :add, item)
  def __delete_item(item) = __since?(4, 0) ? delete(item) : __send(self, :delete, item)

  def __new_set(type, items)
    __since?(4, 0) ? __allocate(type).tap { |set| set.initialize(items) } : __send(type, :new, items)
  end

  # In Ruby it asks about every item before it deletes any.
  def __drop_items(wanted)
    return __drop_pairs(wanted) { |item, _| yield item } if __since?(4, 0)

    dropped = []
    __each_pair { |item, _| dropped << item if yield(item) ? wanted : !wanted }
    dropped.each { |item| delete(item) }
    self
  end
end
