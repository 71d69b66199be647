# frozen_string_literal: true

require "rtr"

# A callee was proved for a lock that is free, which its signature does not say.
class Store
  extend RTR::Annotate

  var_type :@lock, 'Mutex'

  def initialize = @lock = Mutex.new

  # holds: Store#size  assuming a lock is free
  type '() -> Integer', modular: true
  def size = @lock.synchronize { 0 }

  # holds: Store#capacity
  type '() -> Integer', modular: true
  def capacity = 8

  # holds: Store#locked_size  assuming takes no lock that its caller holds
  type '() -> Integer'
  def locked_size = @lock.synchronize { size }

  # holds: Store#locked_capacity  twin: { capacity } ~> { capacity.to_s }
  type '() -> Integer'
  def locked_capacity = @lock.synchronize { capacity }

  # holds: Store#room  twin: - size ~> - size.to_s
  type '() -> Integer'
  def room = @lock.synchronize { 8 } - size

  # never proved: Store#descend  by: Store.new.descend(2)
  type '(Integer depth { depth >= 0 }) -> Integer'
  def descend(depth) = depth.zero? ? 0 : @lock.synchronize { descend(depth - 1) }
end
