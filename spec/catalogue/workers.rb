# frozen_string_literal: true

require "etc"
require_relative "../../lib/rtr/pool"

# Maps over items in forked processes. Each batch has a new one, so the classes that it defines do not pile up.
module Workers
  # `lost` is given a batch whose process died, and gives its results.
  def self.map(items, batch:, jobs: nil, lost: ->(_) { raise "a worker died" }, &work)
    batches = items.each_slice(batch).to_a
    pool = RTR::Pool.new(batches.zip, jobs: jobs || [Etc.nprocessors, 4].min, singly: true) do |(some)|
      $stdout.reopen($stderr).sync = true
      [some.map(&work)]
    rescue Exception => e # rubocop:disable Lint/RescueException -- The pool would only say that the worker died.
      abort e.full_message
    end
    batches.flat_map { |some| pool.take(some).then { RTR::Pool::Lost === _1 ? lost.call(some) : _1 } }
  ensure
    pool&.stop
  end
end
