# frozen_string_literal: true

require "rtr"

# A little of everything, for the runs that watch memory. As a script, it calls its methods.
class Workload
  extend RTR::Annotate

  var_type :@count, 'Integer n { n >= 0 }'

  def initialize
    @count = 0
  end

  type '(Integer step { step > 0 }) -> Integer r { r > old(@count) }'
  def add(step) = @count += step

  type '(Integer second { 0 <= second < 60 }) -> Integer r { 0 <= r < 60 }'
  def back(second) = second - 1

  type '(Array<Integer> items) -> Array<Integer> r { r.size == items.size }'
  def doubled(items) = items.map { |item| item * 2 }

  type '(String or nil name) -> String'
  def greet(name) = "hello #{name}"

  def unannotated(first, second = :b, *rest, key: 1) = yield({ first => [second, *rest] }, key..)
end

if $PROGRAM_NAME == __FILE__
  workload = Workload.new
  [workload.add(1), workload.doubled([1]), workload.greet(nil)].each do |value|
    workload.unannotated(value, key: 2) { |table, _| table }
    Thread.new { workload.unannotated(Class.new.new, value, 1.5) { raise IOError } rescue IOError }.join # rubocop:disable Style/RescueModifier
  end
end
