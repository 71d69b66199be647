# frozen_string_literal: true

require "json"
require "open3"
require "rbconfig"
require_relative "page"

module Bench
  # Runs probes and prints figures.
  module Harness
    ROOT = File.expand_path("..", __dir__)
    ROUNDS = 15

    private

    def report(...) = Page.row(...)

    # The sides take turns, and the best time of each counts: noise only ever adds.
    def compare(what, target, base, ours, rounds: ROUNDS)
      base_ms, our_ms = Array.new(rounds) { [base.call, ours.call] }.transpose.map(&:min)
      report(what, our_ms / base_ms, "x", target, "#{our_ms.round(1)} ms against #{base_ms.round(1)} ms")
    end

    def ruby(*arguments)
      out, err, status = Open3.capture3(RbConfig.ruby, "-I", "lib", *arguments, chdir: ROOT)
      status.success? ? out : abort("ruby #{arguments.join(" ")} failed:\n#{out}#{err}")
    end

    def bare_ruby = milliseconds { ruby "-e1" }

    # A probe prints its figures as its last line.
    def probe(name, *arguments)
      JSON.parse(ruby("bench/probes/#{name}.rb", *arguments).lines.last, symbolize_names: true)
    end

    def milliseconds
      started = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
      yield
      Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - started
    end

    def median(figures) = figures.sort.values_at((figures.size - 1) / 2, figures.size / 2).sum / 2.0
  end
end
