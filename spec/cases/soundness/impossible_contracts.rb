# frozen_string_literal: true

require "rtr"

# Anything follows from a contract that no input fits.
class Parameters
  extend RTR::Annotate

  # unknown: Parameters#swapped  because no input fits
  type '(Integer x { 60 <= x < 0 }) -> String'
  def swapped(x) = x + 1

  # unknown: Parameters#together  because no input fits
  type '(Integer x { x.even? }, Integer y { y.odd? && y == x }) -> String', timeout: 30
  def together(x, y) = x.times { y }

  # unknown: Parameters#text  because no input fits
  type '(String s { s.empty? && s.start_with?("a") }) -> Integer', timeout: 30
  def text(s) = s

  # unknown: Parameters#elements  because no input fits
  type '(Array<Integer e { e > 1 && e * 2 < 3 }> xs { !xs.empty? }) -> Integer', timeout: 30
  def elements(xs) = xs.size

  # holds: Parameters#empty  twin: xs.size ~> xs.first
  type '(Array<Integer e { e > 1 && e * 2 < 3 }> xs) -> Integer'
  def empty(xs) = xs.size

  # unknown: Parameters#overloaded  because no input fits
  type '(Integer x) -> Integer'
  type '(Float x { x > 1.0 && x < 0.0 }) -> String'
  def overloaded(x) = x

  # unknown: Parameters#required  because no input fits
  pre { |x| x.negative? }
  type '(Integer x { x > 0 }) -> String'
  def required(x) = x
end

class Field
  extend RTR::Annotate

  var_type :@level, 'Integer n { n > 5 && n + 1 < 3 }'

  # unknown: Field#unread  because no input fits
  type '() -> Integer', timeout: 30
  def unread = 1
end

class Invariants
  extend RTR::Annotate

  var_type :@low, 'Integer'
  var_type :@high, 'Integer'
  invariant '@low < @high'
  invariant '@high < @low'

  # unknown: Invariants#width  because no input fits
  type '() -> Integer r { r > 100 }', timeout: 30
  def width = @high - @low
end

# No input meets the premise that an index fits a machine word.
class FarIndex
  extend RTR::Annotate

  # never proved: FarIndex#beyond  by: FarIndex.new.beyond(2**71)
  type "(Integer at { at > 2**70 }) -> nil"
  def beyond(at) = [1][at]

  # holds: FarIndex#past  twin: [at] ~> [at - 1]
  type "(Integer at { at > 0 }) -> nil"
  def past(at) = [1][at]
end
