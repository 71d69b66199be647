# frozen_string_literal: true

# Methods are verified once the program has loaded, so mixins and generated methods are like any others.
#
#   exe/rtr verify examples/mixin.rb

require "rtr"

# Progress through anything that counts its steps.
module Progress
  extend RTR::Annotate

  # The module does not define these. Its own methods rely on them, and each class that includes it must meet them.
  type :steps, "() -> Integer count { count > 0 }"
  type :steps_done, "() -> Integer count { 0 <= count <= steps }"

  # One method, and one proof, for each scale.
  { percent: 100, stars: 5 }.each do |unit, scale|
    type "() -> Integer done { 0 <= done <= #{scale} }"
    define_method("#{unit}_done") { steps_done * scale / steps }
  end
end

# Meets both obligations, with methods that `attr_reader` generates.
class Course
  extend RTR::Annotate
  include Progress

  var_type :@steps, "Integer count { count > 0 }"
  var_type :@steps_done, "Integer count { 0 <= count <= @steps }"

  attr_reader :steps, :steps_done

  def initialize(steps, steps_done)
    @steps = steps
    @steps_done = steps_done
  end
end

# Wrong on purpose: an empty file has no steps, so `percent_done` would divide by zero.
class Upload
  extend RTR::Annotate
  include Progress

  var_type :@size, "Integer bytes { bytes >= 0 }"
  var_type :@sent, "Integer bytes { 0 <= bytes <= @size }"

  def initialize(size, sent)
    @size = size
    @sent = sent
  end

  def steps = @size
  def steps_done = @sent
end
