# frozen_string_literal: true

# Annotations written for RDL load unchanged, and only those with `verify:` are verified.
require "rtr/rdl"
require "rdl"
require "types/core"
require_relative "../assertions"
extend Assertions

class Tank
  attr_accessor_type :level, 'Fixnum'

  type '(Fixnum) -> self', typecheck: :now
  def initialize(level) = @level = level

  type '(Fixnum x) -> Bignum', wrap: false
  def twice(x) = x * 2

  type '(Fixnum x {{ x > 0 }}) -> Fixnum y {{ y > x }}', verify: :later, assumes: true
  def grow(x)
    var_type :result, 'Fixnum'
    twice(x).type_cast('Fixnum', force: true)
  end

  type :drain, '(Tank t) -> nil', modular: true, modifies: { t: [@level] }
  def drain(other) = other.level = nil

  type '(Float a, Float b) -> Float r {{ r == a }}', verify: :later
  def round_trip(a, b) = a + b - b
end

type '(%integer x) -> %integer y {{ y >= 0 }}', verify: :now
def square(x) = x * x

same [["Object#square", :proved]], (RTR.results.map { |r| [r.subject, r.verdict] })
same [["Tank#grow", :proved], ["Tank#round_trip", :proved]], (rdl_do_verify(:later).map { |r| [r.subject, r.verdict] })
same [], RDL.do_verify(:later)
same [4, nil], [Tank.new(1).twice(2), verdict("Tank#twice")]
same %i[caller caller], [blame { Tank.new(1.5) }, blame { Tank.new(1).level = nil }]
