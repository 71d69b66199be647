# frozen_string_literal: true

require "rtr"

class Origins
  extend RTR::Annotate

  # Each proc has a hash of its own.
  # never proved: Origins#token
  type '() -> Integer', pure: true
  def token = proc {}.hash

  # never proved: Origins#depth
  type '() -> Integer', pure: true
  def depth = caller.size

  # never refuted: Origins#lock
  type '() -> Integer', raises: [ThreadError], modular: true
  def lock = Mutex.new.synchronize

  # The error comes from a core method, whatever its class.
  # never proved: Origins#use_lock  by: Origins.new.use_lock
  type '() -> Integer'
  def use_lock = lock

  # never proved: Origins#base_name  by: Origins.new.base_name
  type '() -> Integer'
  def base_name = (File.basename(nil); 1)

  # never proved: Origins#successor  by: Origins.new.successor
  type '() -> Integer'
  def successor = ("a".freeze.succ!; 1)
end
