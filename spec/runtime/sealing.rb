# frozen_string_literal: true

require "rtr"
require "tmpdir"
require_relative "assertions"

# What the sandbox's programs share.
module Sealing
  include Assertions

  # Yields a scratch directory under each seal that this system has, and whether that is the kernel's.
  def under_each_seal
    [*([true] if RUBY_PLATFORM.match?(/(x86_64|aarch64)-linux/)), false].each do |kernel|
      RTR::Sandbox.define_singleton_method(:kernel?) { kernel }
      Dir.mktmpdir { |directory| yield directory, kernel }
    end
  end

  def sealed(seconds = 30, &) = RTR::Sandbox.run(seconds:, &)

  def value_of(&) = sealed(&).then { |outcome| outcome.stopped ? raise("stopped: #{outcome.stopped}") : outcome.value }

  # Why the block was stopped, though it rescues everything.
  def stopped
    outcome = sealed do
      yield
    rescue Exception # rubocop:disable Lint/RescueException
      :rescued
    end
    outcome.stopped || raise("not stopped: #{outcome.value.inspect}, at #{caller(1, 1).first}")
  end
end
