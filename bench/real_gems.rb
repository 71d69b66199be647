# frozen_string_literal: true

require_relative "harness"

module Bench
  # `rtr verify` on recorded signatures of real gems' methods. SAMPLES names another directory of such files.
  class RealGems
    include Harness

    def measure
      runs = samples.map { |file| probe("verify", file) }
      return report("the share that is decided", nil, "%", nil, "none of the gems is installed") if runs.empty?

      results = runs.flat_map { _1[:results] }
      verdicts(results, runs.size)
      report "the mean subject", results.sum { _1[:ms] } / results.size, "ms", 300
      report "the median subject", median(results.map { _1[:ms] }), "ms", 20
      report "peak memory, with the solver's", runs.map { _1[:megabytes] }.max, "MB", 500
    end

    private

    def samples
      directory = File.expand_path(ENV.fetch("SAMPLES", "bench/gems"), ROOT)
      Dir.glob(File.join(directory, "*.rb")).select { |file| installed?(file) }
    end

    def installed?(file)
      needs = File.read(file, encoding: "UTF-8")[/^# needs: (.*)/, 1].to_s.split
      system(RbConfig.ruby, *needs.map { "-r#{_1}" }, "-e1", err: File::NULL)
    end

    def verdicts(results, gems)
      proved, refuted = %w[proved refuted].map { |verdict| results.count { _1[:verdict] == verdict } }
      report "the share that is decided", 100.0 * (proved + refuted) / results.size, "%", nil,
             "#{proved} proved and #{refuted} refuted, of #{results.size} in #{gems} gems"
    end
  end
end
