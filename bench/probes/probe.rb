# frozen_string_literal: true

# What the scripts in this directory share. Memory and solvers are read from Linux's /proc.
module Probe
  class << self
    def milliseconds(clock = Process::CLOCK_MONOTONIC)
      started = Process.clock_gettime(clock, :float_millisecond)
      yield
      Process.clock_gettime(clock, :float_millisecond) - started
    end

    def cpu_milliseconds(&) = milliseconds(Process::CLOCK_PROCESS_CPUTIME_ID, &)

    # Loads the gem and puts it to use, if this is that side of a comparison.
    def load_gem_if_asked
      require_relative "small" if ARGV.include?("--with-gem")
      GC.start
    end

    def megabytes(field, pid = Process.pid) = File.read("/proc/#{pid}/status")[/^#{field}:\s*(\d+)/, 1].to_i / 1024.0

    # A solver is detached, so it is known by the pipe or socket that it shares with this process.
    def solvers
      ours = channels(Process.pid)
      Dir.children("/proc").grep(/\A\d+\z/).select { |pid| solver?(pid) && channels(pid).intersect?(ours) }
    end

    def report(**figures)
      require "json"
      puts "", JSON.generate(figures)
    end

    private

    def solver?(pid)
      File.read("/proc/#{pid}/comm").chomp == "rtr-solver"
    rescue SystemCallError
      false
    end

    def channels(pid)
      Dir.glob("/proc/#{pid}/fd/*").filter_map do |descriptor|
        File.readlink(descriptor)[/\A(pipe|socket):.*/]
      rescue SystemCallError
        nil
      end
    end
  end
end
