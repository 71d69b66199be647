require "rtr"

class Path < Array; end
class Row < Array; end

RTR.type_alias '%sum', 'Integer or [:plus, %sum, %sum]'

# Any Array that comes in may be of a loaded subclass.
module Sums
  extend RTR::Annotate

  # holds: Sums.value
  type '(%sum) -> Integer'
  def self.value(sum)
    case sum
    in Integer then sum
    in [:plus, left, right] then value(left) + value(right)
    end
  end

  # fails: Sums.left_leaf  by: Sums.left_leaf([:plus, [:plus, 1, 2], 3])
  type '(%sum) -> Integer'
  def self.left_leaf(sum) = sum.is_a?(Array) ? sum[1] : sum

  # fails: Sums.extend_bound  by: Sums.extend_bound
  type '() -> String'
  def self.extend_bound = ("a".."c").last << "x"
end
