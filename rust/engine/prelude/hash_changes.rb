# frozen_string_literal: false

class Hash
  def clear = __replace(self, {})
  def delete_if(&) = block_given? ? __drop_pairs(true, &) : __enum(self, :delete_if)
  def keep_if(&) = block_given? ? __drop_pairs(false, &) : __enum(self, :keep_if)
  def reject!(&) = block_given? ? __if_shrunk { __drop_pairs(true, &) } : __enum(self, :reject!)
  def select!(&) = block_given? ? __if_shrunk { __drop_pairs(false, &) } : __enum(self, :select!)
  alias filter! select!
  def compact! = __if_shrunk { __drop_pairs(true) { |_, value| value.nil? } }

  def shift
    return to_a.first.tap { __remove(self, 0) } unless __check_frozen(self).empty?

    __builtin?(self, :default) ? __unsupported_default.then { nil } : __unsupported("has its own `default`")
  end

  def default=(value)
    __check_frozen(self)
    @__default_proc = nil
    @__default = value
  end

  def []=(key, value)
    __store(self, key, value)
    value
  end
  alias store []=

  def delete(key)
    position = __position(__check_frozen(self), key)
    return block_given? ? yield(key) : nil if position < 0

    __value_at(self, position).tap { __remove(self, position) }
  end

  def replace(other)
    other = __check_frozen(self).__convert(other, Hash, :to_hash)
    __presume(:not_iterated, self)
    @__default = __get(other, :@__default)
    @__default_proc = __get(other, :@__default_proc)
    __replace(self, other)
  end

  def update(*others)
    __check_frozen(self)
    others.each do |other|
      other = __convert(other, Hash, :to_hash)
      next __replace(self, __union(self, other)) unless block_given?

      other.each do |key, value|
        __store(self, key, key?(key) ? __keeping_keys { yield(key, fetch(key), value) } : value)
      end
    end
    self
  end
  alias merge! update

  def transform_values!
    return __enum(self, :transform_values!) unless block_given?

    __check_frozen(self).keys.each_index do |position|
      value = __keeping_keys { yield __value_at(self, position) }
      __replace(self, __with_values(self, __put(values, position, value)))
    end
    self
  end

  def transform_keys!
    __unsupported("calls `transform_keys!` without a block") unless block_given?
    renamed = {}
    __check_frozen(self).to_a.each do |key, value|
      name = yield key
      delete(key) unless renamed.key?(key)
      renamed[name] = self[name] = value
    end
    self
  end
end
