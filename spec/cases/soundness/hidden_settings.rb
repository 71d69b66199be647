# frozen_string_literal: true

require "rtr"
require "English"

alias $second_name $first_name

# Globals with hooks or other names, and settings that core methods read.
class Globals
  extend RTR::Annotate

  # never proved: Globals#silence
  type '() -> nil'
  def silence = $stdout = nil

  # never proved: Globals#verbose
  type '() -> 5'
  def verbose = ($VERBOSE = 5; $VERBOSE)

  # never proved: Globals#last_error
  type '() -> nil'
  def last_error = (raise "x" rescue $ERROR_INFO)

  # never proved: Globals#aliased
  type '() -> 1'
  def aliased = ($first_name = 1; $second_name = 2; $first_name)

  # never proved: Globals#debugging
  type '() -> String'
  def debugging = ($DEBUG = true; format("%d", 1, 2))

  # holds: Globals#spare  assuming $DEBUG keeps today's value  twin: "%d" ~> "%d %d %d"
  type '() -> String'
  def spare = format("%d", 1, 2)
end
