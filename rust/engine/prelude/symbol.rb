# frozen_string_literal: false

class Symbol
  def to_s = __name(self)
  alias id2name to_s
  def name = __name(self).freeze
  def to_sym = self
  alias intern to_sym
  def encoding = to_s.encoding
  def to_proc = __symbol_proc(self)
  def inspect = ":#{__unknown(:string, :inspect_symbol, self)}"
  def <=>(other) = Symbol === other ? to_s <=> other.to_s : nil
  def casecmp(other) = Symbol === other ? to_s.casecmp(other.to_s) : nil
  def casecmp?(other) = Symbol === other ? to_s.casecmp?(other.to_s) : nil
  def size = to_s.size
  alias length size
  def empty? = to_s.empty?
  def [](*args) = to_s[*args]
  alias slice []
  def start_with?(*prefixes) = to_s.start_with?(*prefixes)
  def end_with?(*suffixes) = to_s.end_with?(*suffixes)
  def match?(pattern) = to_s.match?(pattern)
  def =~(pattern) = Regexp === pattern ? __find_start(pattern, to_s) : to_s =~ pattern
  def upcase = to_s.upcase.to_sym
  def downcase = to_s.downcase.to_sym
  def capitalize = to_s.capitalize.to_sym
  def swapcase = to_s.swapcase.to_sym
  def succ = to_s.succ.to_sym
  alias next succ
  def match(pattern, &) = to_s.match(pattern, &)
end
