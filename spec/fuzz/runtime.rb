# frozen_string_literal: true

module Fuzz
  # What a program raises on purpose, which its contract allows.
  class Stop < StandardError; end

  # An object that two variables may share.
  class Box
    extend RTR::Annotate

    var_type :@value, 'Integer'
    var_type :@link, 'Box or nil'
    attr_accessor :value, :link

    def initialize(value)
      @value = value
      @link = nil
    end

    def bump(step) = @value += step
  end

  # The methods that every program can call.
  module Library
    def triangle(count) = count <= 0 ? 0 : count + triangle(count - 1)

    def countdown(count, total) = count <= 0 ? total : countdown(count - 2, total + 1)

    def twice = yield(1) + yield(2)
  end
end
