# frozen_string_literal: true

require "rtr"

class HttpError < StandardError
  def initialize(message, status) = super
end

class Errors
  extend RTR::Annotate

  def method_missing(*) = super

  # fails: Errors#too_many  by: Errors.new.too_many
  type '() -> HttpError'
  def too_many = HttpError.new("gone", 404)

  # never proved: Errors#odd_cause  by: Errors.new.odd_cause
  type '() -> %any'
  def odd_cause = raise("a", cause: 3)

  # never proved: Errors#only_cause  by: Errors.new.only_cause
  type '() -> %any'
  def only_cause = raise(cause: IOError.new)

  # holds: Errors#with_cause  twin: IOError.new) ~> IOError.new(1, 2))
  type '() -> %any'
  def with_cause = raise("b", cause: IOError.new)

  # fails: Errors#reworded  by: Errors.new.reworded
  type '() -> %any'
  def reworded = IOError.new("a").freeze.exception("b")

  # fails: Errors#bare_name  by: Errors.new.bare_name
  type '() -> 1'
  def bare_name
    absent
  rescue NoMethodError
    1
  rescue NameError
    2
  end

  # never proved: Errors#new_string?
  type '() -> true'
  def new_string? = (+"").then { |text| !text.capitalize.equal?(text) }
end
