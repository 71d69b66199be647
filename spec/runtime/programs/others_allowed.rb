# frozen_string_literal: true

# With `others: :allow`, a call that fits no signature goes on unchecked, and one that fits is checked as ever.
require "rtr"
require_relative "../assertions"
extend Assertions

RTR.configure { |c| c.on_refuted = ->(*) {} }

class Halver
  extend RTR::Annotate

  type '(Integer n { n >= 0 }) -> Integer r { r >= 0 }', others: :allow
  def half(number) = number / 2

  type '(Integer n { n >= 0 }) -> Integer r { r < 10 }', others: :allow
  def third(number) = number / 3

  type '(Array<Integer> numbers) -> Integer r { r < 10 }', others: :allow
  def count(numbers) = numbers.size
end

halver = Halver.new
same [2, -2, 1.25, 2], [halver.half(4), halver.half(-4), halver.half(2.5), halver.half(5)]
same :proved, verdict("Halver#half")
same [30.0, 12], [halver.third(90.0), halver.count(%w[a] * 12)]
same(%i[callee callee], [blame { halver.third(90) }, blame { halver.count([1] * 12) }])
