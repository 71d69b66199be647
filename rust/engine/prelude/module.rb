# frozen_string_literal: false

class Module
  def name = __name(self).freeze
  def to_s = __name(self)
  def inspect = __name(self)
  def <=(other) = __inherits?(self, other) || (__inherits?(other, self) ? false : nil)
  def <(other) = !__identical?(self, other) && self <= other
  def >=(other) = Module === other ? other <= self : __inherits?(self, other)
  def >(other) = !__identical?(self, other) && self >= other
end

class Class
  def allocate
    made = __instantiate(self)
    __has_method?(made, :add?, false) && __builtin?(made, :add?) ? __unsupported("allocates a Set") : made
  end

  def superclass = __superclass(self)
end

class Proc
  def to_proc = self
end
