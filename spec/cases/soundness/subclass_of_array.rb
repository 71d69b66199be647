# frozen_string_literal: true

require "rtr"

# The receiver of a counterexample must be a Page, and not a plain Array with a Page's fields.
class Page < Array
  extend RTR::Annotate

  var_type :@number, 'Integer n { n >= 1 }'

  attr_reader :number

  def initialize(number)
    super()
    @number = number
  end

  # never refuted: Page#offset
  type '() -> Integer r { r >= 0 }', raises: [RangeError]
  def offset
    skipped = (number - 1) * 10
    raise RangeError.new("too far").extend(Comparable) if skipped > 1000

    skipped
  end

  # fails: Page#previous  by: Page.new(1).previous
  type '() -> Integer r { r >= 1 }'
  def previous = number - 1
end
