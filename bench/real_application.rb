# frozen_string_literal: true

require "tmpdir"
require_relative "harness"

module Bench
  # The gem in Redmine 5.0. REDMINE names its directory, whose Gemfile has the gem unless NO_RTR is set.
  class RealApplication
    include Harness

    CONTRACTS = %w[claims recorded].map { |name| File.join(ROOT, "bench/redmine/#{name}.rb") }.freeze

    def measure
      return report("booting Redmine", nil, "x", 1.05, "REDMINE names no directory") unless ENV.key?("REDMINE")

      compare "booting Redmine", 1.05, -> { boot("NO_RTR" => "1") }, -> { boot }, rounds: 5
      Dir.mktmpdir { |cache| contracts(cache) }
    end

    private

    def contracts(cache)
      cold, second, third = Array.new(3) { verify(cache) }
      report "the share that is decided", 100.0 * (cold[:proved] + cold[:refuted]) / cold[:all], "%", nil,
             "#{cold[:proved]} proved and #{cold[:refuted]} refuted, of #{cold[:all]}"
      duration "verifying its contracts", cold, 30
      duration "a second run", second, 1
      duration "a third run", third, 1
    end

    def duration(what, run, target)
      report what, run[:ms] / 1000, "s", target,
             "#{(run[:ms] / run[:boot]).round(1)} times its boot; #{run[:cached]} of #{run[:all]} from the cache"
    end

    def boot(environment = {}) = in_redmine(environment)[:boot]

    def verify(cache) = in_redmine({}, cache, *CONTRACTS)

    def in_redmine(environment, *arguments)
      script = File.join(ROOT, "bench/probes/application.rb")
      out, err, status = Open3.capture3(environment, RbConfig.ruby, script, *arguments, chdir: ENV.fetch("REDMINE"))
      status.success? ? JSON.parse(out.lines.last, symbolize_names: true) : abort("Redmine failed:\n#{err}")
    end
  end
end
