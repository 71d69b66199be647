# frozen_string_literal: true

# A claim that a version of Ruby makes false is proved before that version, and refuted from it on.
require "rtr"
require "set"
require_relative "../assertions"
extend Assertions

RTR.configure { |c| c.on_refuted = ->(_) {} }

class Newer
  extend RTR::Annotate

  # With no magic comment a literal is chilled, and `+@` copies it.
  type '() -> String r { r == "ab" }'
  class_eval 'def shared = "a".then { |text| (+text << "b") && text }', __FILE__, __LINE__

  type '() -> %any r { !r.nil? }'
  def sized = Hash.new(capacity: 5)[:missing]

  type '() -> %any'
  def defaults = Hash.new(count: 0)[:missing]

  type '() -> 3'
  def first_odd_one = (Set[1, 2] ^ Set[3]).first

  type '() -> nil'
  def absent = Set[1].freeze.delete?(2)

  type '() -> 2'
  def interrupted = Set[1, 2].tap { |set| set.delete_if { |item| item == 1 || break } }.size
end

FALSE_FROM = { shared: "3.4", sized: "3.4", defaults: "3.4",
               first_odd_one: "4.0", absent: "4.0", interrupted: "4.0" }.freeze

begin
  RTR.verify
rescue RTR::VerificationError
  nil
end
same(FALSE_FROM.transform_values { |version| RUBY_VERSION < version ? :proved : :refuted },
     FALSE_FROM.to_h { |name, _| [name, verdict("Newer##{name}")] })
