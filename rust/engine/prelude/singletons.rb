# frozen_string_literal: false

class NilClass
  def nil? = true
  def to_a = []
  def to_h = {}
  def to_i = 0
  def to_f = 0.0
  def to_r = 0r
  def to_s = "".freeze
  def inspect = "nil"
  def &(_other) = false
  def |(other) = other ? true : false
  def ^(other) = other ? true : false
  def =~(_other) = nil
end

class TrueClass
  def to_s = "true".freeze
  alias inspect to_s
  def ! = false
  def &(other) = other ? true : false
  def |(_other) = true
  def ^(other) = other ? false : true
end

class FalseClass
  def to_s = "false".freeze
  alias inspect to_s
  def ! = true
  def &(_other) = false
  def |(other) = other ? true : false
  def ^(other) = other ? true : false
end
