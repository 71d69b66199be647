# frozen_string_literal: true

# The solver's effort is counted in steps, so with the clock out of the way a verdict is the same on any machine.
ENV["RTR_TIMEOUT"] ||= "60"

RSpec.configure do |config|
  # SPEC_SHARE=I/N takes every N-th example, beginning with the I-th. An RSpec that a spec starts must not see it.
  share, shares = ENV.delete("SPEC_SHARE")&.split("/")&.map { Integer(_1) }
  next unless share

  turns = (1..shares).cycle
  config.define_derived_metadata do |metadata|
    metadata[:elsewhere] = turns.next != share if metadata.key?(:example_group)
  end
  config.filter_run_excluding :elsewhere
  config.silence_filter_announcements = true
end
