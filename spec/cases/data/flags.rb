require "rtr"

# Bit operations on two unknowns of any width.
class Flags
  extend RTR::Annotate

  # holds: Flags#set
  type '(Integer bits, Integer mask) -> Integer r { r & mask == mask }'
  def set(bits, mask) = bits | mask

  # fails: Flags#toggled  by: Flags.new.toggled(1, 1)
  type '(Integer bits, Integer mask) -> Integer r { r & mask == mask }'
  def toggled(bits, mask) = bits ^ mask

  # holds: Flags#cleared
  type '(Integer bits, Integer mask) -> Integer r { r & mask == 0 }'
  def cleared(bits, mask) = bits & ~mask

  # holds: Flags#word
  type '(Integer a { 0 <= a < 2**64 }, Integer b { 0 <= b < 2**64 }) -> Integer r { 0 <= r < 2**64 }'
  def word(a, b) = a | b

  # fails: Flags#carried  by: Flags.new.carried(2**63, 2**63)
  type '(Integer a { 0 <= a < 2**64 }, Integer b { 0 <= b < 2**64 }) -> Integer r { 0 <= r < 2**64 }'
  def carried(a, b) = (a | b) + (a & b)
end
