# frozen_string_literal: true

# A proof that used one of the interpreter's settings ends when that changes, and the next one uses the new value.
require "rtr"
require_relative "../assertions"
extend Assertions

$VERBOSE = nil
RTR.configure { |c| c.on_refuted = ->(_) {} }

class Text
  extend RTR::Annotate

  type '() -> String r { r == "12" }'
  def joined = [1, 2].join

  type '() -> 2'
  def pieces = "a b".split.size

  type '() -> String r { r == "a" }'
  def chomped = "a\n".chomp

  type '() -> String r { r == "1-2" }'
  def named = [1, 2].join("-")

  type '() -> String r { r == "ba" }'
  def reversed = "ab".reverse

  type '() -> String'
  def spare = format("a", 1) # rubocop:disable Lint/FormatParameterMismatch
end

RTR.verify
same [:proved], RTR.results.map(&:verdict).uniq
same ["the default separators stay as they are"], result("Text#joined").premises
same [], result("Text#named").premises

{ joined: -> { $, = "-" }, pieces: -> { $; = "," }, chomped: -> { $/ = ";" } }.each do |name, change|
  change.call
  same(:callee, blame { 100.times { Text.new.public_send(name) } })
  check verdict("Text##{name}") != :proved, "#{name} is no longer proved"
end
$, = $; = nil
$/ = "\n"
same %i[proved proved], [verdict("Text#named"), verdict("Text#reversed")]

$DEBUG = true
raised(ArgumentError) { Text.new.spare }
$DEBUG = false
check verdict("Text#spare") != :proved, "spare is no longer proved"
