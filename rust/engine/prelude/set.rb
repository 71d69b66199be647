# frozen_string_literal: false

class Set
  def self.[](*items) = __send(self, :new, items)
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
  def add?(item) = __plain_set(self).include?(item) ? nil : __send(self, :add, item)

  def delete(item)
    __position(__check_frozen(self), item).then { |position| position >= 0 ? __remove(self, position) : self }
  end

  def delete?(item) = __plain_set(self).include?(item) ? __send(self, :delete, item) : nil
  def each = block_given? ? __each_pair { |item, _| yield item } : __enum(self, :each)

  def merge(other)
    if Set === other
      __replace(self, __union(self, other))
    else
      __items_of(other).each { |item| __send(self, :add, item) }.then { self }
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
  def subtract(other) = __items_of(other).each { |item| __send(self, :delete, item) }.then { self }
  def join(separator = nil) = to_a.join(separator)
  def eql?(other) = Set === other && self == other
  def ^(other) = __set_of(other).then { (other - self).merge(self - other) }
  def <=>(other) = Set === other ? (self == other ? 0 : (subset?(other) ? -1 : (superset?(other) ? 1 : nil))) : nil
  def replace(other) = Set === other ? __replace(self, other) : __unsupported("replaces a Set with something else")
  def delete_if(&) = block_given? ? __drop_items(true, &) : __enum(self, :delete_if)
  def keep_if(&) = block_given? ? __drop_items(false, &) : __enum(self, :keep_if)
  def reject!(&) = block_given? ? __if_shrunk { __drop_items(true, &) } : __enum(self, :reject!)
  def select!(&) = block_given? ? __if_shrunk { __drop_items(false, &) } : __enum(self, :select!)
  alias filter! select!
  def collect!(&) = block_given? ? __replace(self, Set.new(map(&))) : __enum(self, :collect!)
  alias map! collect!

  def ==(other)
    return false unless Set === other

    same = __same_keys(other) { true } if __abstract?(self, other)
    same.nil? ? size == other.size && subset?(other) : same
  end

  def initialize(items = nil)
    was_empty = empty?
    __items_of(items).each { |item| __send(self, :add, block_given? ? yield(item) : item) } unless items.nil?
    __keyed_by(self, items) if !block_given? && was_empty && __builtin?(self, :add) && __plain_keys?(items)
    nil
  end

  def &(other)
    walked, probed = Set === other && other.size > size ? [self, other] : [other, self]
    __send(__class(self), :new, __items_of(walked).select { |item| __plain_set(probed).include?(item) })
  end
  alias intersection &
end
