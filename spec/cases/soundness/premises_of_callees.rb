# frozen_string_literal: true

require "rtr"

# What a callee takes for granted, its caller must not have broken.
class Tally
  extend RTR::Annotate

  attr_reader :counts

  var_type :@counts, 'Hash<Integer, Integer>'
  def initialize = @counts = Hash.new(0)

  # holds: Tally#first  twin: @counts[1] ~> @counts.key(1)
  type '() -> Integer', modular: true
  def first = @counts[1]
end

class Caller
  extend RTR::Annotate

  $limit = 1

  # holds: Caller#limit  assuming today's value
  type '() -> Integer', modular: true
  def limit = $limit

  # never proved: Caller#cleared_limit
  type '() -> Integer'
  def cleared_limit = ($limit = nil; limit)

  # never proved: Caller#cleared_default
  type '(Tally) -> Integer'
  def cleared_default(tally) = (tally.counts.default = nil; tally.first)

  # never proved: Caller#replaced_table
  type '(Tally) { () -> %any } -> Integer'
  def replaced_table(tally) = (tally.instance_variable_set(:@counts, {}); yield; tally.counts[1])

  # holds: Caller#locked  assuming a lock is free
  type '(Mutex) { () -> %any } -> %any', modular: true
  def locked(lock) = lock.synchronize { yield }

  # never proved: Caller#locked_twice
  type '() -> %any'
  def locked_twice = (lock = Mutex.new; locked(lock) { lock.synchronize { 1 } })

  # never refuted: Caller#visit
  type '(Hash<Integer, Integer>) { () -> %any } -> %any', modular: true
  def visit(table) = table.each { yield }

  # never proved: Caller#grow_while_visiting
  type '() -> %any'
  def grow_while_visiting = (table = { 1 => 1 }; visit(table) { table[2] = 1 })

  # never proved: Caller#by_identity
  type '(Hash<String, Integer> table { table.compare_by_identity? }) -> true'
  def by_identity(table) = (table[+"a"] = 1; table.key?(+"a"))

  # never proved: Caller#endless
  type '(Range<Integer> span { span.end.nil? || span.end > 0 }) -> Integer'
  def endless(span) = span.end
end
