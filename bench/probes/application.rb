# frozen_string_literal: true

# Boots the Rails application in the current directory. Given a cache and files of contracts, it verifies those too.

def milliseconds
  started = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
  yield
  Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - started
end

cache, *contracts = ARGV
figures = { boot: milliseconds { require("./config/environment") && Rails.application.eager_load! } }
if cache
  RTR.configuration.cache = cache
  RTR::Batch.prepare
  results = nil
  figures[:ms] = milliseconds do
    contracts.each { |file| load file }
    results = RTR::Batch.verify_all(RTR::Batch.survey(jobs: nil), quiet: true) { |_, result| result.call }
  end
  verdicts = results.map(&:verdict)
  figures[:cached] = results.count(&:cached)
  figures.update(all: verdicts.size, proved: verdicts.count(:proved), refuted: verdicts.count(:refuted))
end
require "json"
puts JSON.generate(figures)
