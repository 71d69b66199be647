# frozen_string_literal: true

require "rtr"

class Pager
  extend RTR::Annotate

  # An offset that does not fit a machine word raises RangeError, so the rescue clause can run.
  # fails: Pager#rest  by: Pager.new.rest("abc", 2**64)
  type '(String text, Integer from { from >= 0 }) -> String or nil'
  def rest(text, from)
    text[from..]
  rescue RangeError
    :too_far
  end

  # fails: Pager#far  by: Pager.new.far
  type '() -> nil'
  def far
    "abc"[(2**70)..(2**70)]
  rescue RangeError
    :too_far
  end

  # The same goes for a count, and for a number of digits.
  # fails: Pager#page  by: Pager.new.page([1], 2**64)
  type '(Array<Integer> rows, Integer n { n >= 0 }) -> Array<Integer>'
  def page(rows, n)
    rows.first(n)
  rescue RangeError
    nil
  end

  # fails: Pager#rounded  by: Pager.new.rounded(2**40)
  type '(Integer places { places >= 0 }) -> Integer'
  def rounded(places)
    7.round(places)
  rescue RangeError
    nil
  end
end
