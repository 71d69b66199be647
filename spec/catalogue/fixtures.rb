# frozen_string_literal: true

require "bigdecimal"
require "date"
require "set"

# The classes of the catalogue's odd values.
module Catalogue
  LEAP_DAY = Date.new(2024, 2, 29)
  Point = Struct.new(:x, :y)
  Named = Struct.new(:x, :y, keyword_init: true)

  # An object with nothing but a variable.
  class Plain
    def initialize = @known = 1
  end

  # It yields one value, and several.
  class Source
    include Enumerable

    def each
      yield 1, 2
      yield [3, 4]
      yield 5
      :done
    end
  end

  # It is ordered, but not with other things.
  class Version
    include Comparable
    attr_reader :number

    def initialize(number) = @number = number

    def <=>(other) = other.is_a?(Version) ? number - other.number : nil
  end

  # It stands for an Integer, and is not one.
  class Two
    def to_int = 2
  end

  # It stands for a String.
  class Text
    def to_str = +"a"
  end

  # It stands for an Array.
  class Pair
    def to_ary = [1, 2]
  end
end
