# frozen_string_literal: false

class String
  def replace(other) = __replace(__check_frozen(self), __to_str(other))
  def clear = __replace(self, "")
  def <<(other) = __replace(self, self + __piece(other))
  def concat(*others) = __replace(__check_frozen(self), others.inject(self) { |text, other| text + __piece(other) })
  def prepend(*others) = __replace(__check_frozen(self), others.inject("") { |text, other| text + other } + self)
  def upcase! = __update(upcase)
  def downcase! = __update(downcase)
  def capitalize! = __update(capitalize)
  def swapcase! = __update(swapcase)
  def strip! = __update(strip)
  def lstrip! = __update(lstrip)
  def rstrip! = __update(rstrip)
  def chop! = __update(chop)
  def chomp!(suffix = __separator(:$/)) = __check_frozen(self).empty? ? nil : __update(chomp(suffix))
  def delete_prefix!(prefix) = __update(__check_frozen(self).delete_prefix(prefix))
  def delete_suffix!(suffix) = __update(__check_frozen(self).delete_suffix(suffix))
  def reverse! = __replace(self, reverse)
  def squeeze!(set = __none) = __update(__check_frozen(self).squeeze(set))
  def delete!(set) = empty? ? nil : __update(delete(set))

  def gsub!(pattern, replacement = __none, &)
    __check_frozen(self).__gsub(pattern, replacement, &)&.then { replace(_1) }
  end

  # Whether a character that is replaced with itself counts as a change depends on how the String is stored.
  def tr!(from, to)
    text = tr(from, to)
    return if empty?

    __check_frozen(self) == text && __some(:boolean) ? nil : __replace(self, text)
  end

  def insert(index, other)
    index = __int(index)
    other = __to_str(other)
    index += size + 1 if index < 0
    raise IndexError, "index out of string" if index < 0 || index > size

    __cut(index, 0, other)
  end

  def []=(index, second, third = __none)
    value = __given?(third) ? third : second
    __unsupported("puts something that may not be a String in one") unless String === value
    return value if __locate(index, __given?(third) ? second : __none) { |start, length| __cut(start, length, value) }
    raise RangeError, "out of range" if Range === index

    raise IndexError, "index out of string"
  end

  def slice!(index, count = __none)
    __check_frozen(self)
    return if !__given?(count) && !(Regexp === index || String === index || Range === index) && __int(index) == size

    __locate(index, count) { |start, length| self[start, length].tap { __cut(start, length, "") } }
  end

  def sub!(pattern, replacement = __none, &)
    __pattern(pattern) if __frozen?(self) && __some(:boolean)
    __replacement_argument(replacement, true) if __frozen?(self) && __some(:boolean)
    __check_frozen(self).__sub(pattern, replacement, &)&.then { |text| replace(text) }
  end
end
