# Each call that only seems able to fail has a twin that can.

class Grid
  def initialize = @rows = [[1], [2]]
  def row(index) = @rows.fetch(index) { return nil }
  def row_or_nil(index) = index > 1 ? nil : @rows.fetch(index)
  def width = row(0).size

  def last_width(index)
    row_or_nil(index).size # error
  end
end

module Zoned
  def acts_like?(kind) = respond_to?(:"acts_like_#{kind}?")
  def zoned = convert(acts_like?(:time) ? self : nil)
  def convert(time) = time ? 0 : to_time(:utc)

  def rounded(hour)
    hour > 12 ? 0 : to_time(:utc) # error
  end
end

class Moment
  extend RTR::Annotate
  include Zoned

  def acts_like_time? = true
  def to_time = self
end

def first_code = { "a" => 1 }["a"].succ

Grid.new.width
Grid.new.last_width(ARGV.size)
Moment.new.zoned
Moment.new.rounded(ARGV.size)
first_code
