# frozen_string_literal: true

require_relative "editing"
require_relative "finding_bugs"
require_relative "harness"
require_relative "higher_order"
require_relative "inference"
require_relative "peers"
require_relative "printing"
require_relative "profiling"
require_relative "real_application"
require_relative "real_gems"
require_relative "recording"
require_relative "scale"
require_relative "structures"

module Bench
  # What it costs to start.
  class Startup
    include Harness

    def measure
      process '`require "rtr"`', 1.25, "-e", 'require "rtr"'
      report "solvers that it starts", probe("require")[:solvers], "", 0
      process "loading a small annotated file", nil, "bench/probes/small.rb"
      process "`rtr verify` on that file", 1.5, "exe/rtr", "verify", "--no-cache", "--strict", "bench/probes/small.rb"
    end

    private

    def process(what, target, *arguments)
      compare what, target, -> { bare_ruby }, -> { milliseconds { ruby(*arguments) } }
    end
  end

  # What a running program pays.
  class Overhead
    include Harness

    def measure
      with_and_without "defining 10,000 unannotated methods", "define"
      with_and_without "booting a Rails application", "rails_boot", rounds: 7
      with_and_without "calling an unannotated method", "plain_call"
      annotating
      calling
    end

    private

    def with_and_without(what, name, **options)
      compare what, 1.05, -> { probe(name)[:ms] }, -> { probe(name, "--with-gem")[:ms] }, **options
    end

    def annotating
      figures = probe("annotate")
      report "annotating 10,000 methods", figures[:ms], "ms", 1000
      report "the memory that it takes", figures[:megabytes], "MB", 30
    end

    def calling
      figures = probe("proved_call")
      report "calling a proved method, against a bare one", figures[:ratio], "x", 3, figures[:verdict]
      report "objects allocated by each call", figures[:allocations], "", 0
    end
  end

  # How long proofs take, on the suites in spec/cases.
  class Proofs
    include Harness

    DEFAULT_BUDGET_MS = 5000

    def measure
      median_proof
      report "the median subject of core", median(times("core")), "ms", nil, tally("core")
      report "the median subject of loops", median(times("loops")), "ms", 20, tally("loops")
      report "all the subjects of paper", times("paper").sum, "ms", 1000, tally("paper")
      single "forty ifs in a row", "forty_ifs"
      single "the matrix product, for all dimensions", "matrix_product"
      real_runs
      limits
    end

    private

    def suite(name)
      @suites ||= {}
      @suites[name] ||= Dir.glob("spec/cases/#{name}/**/*.rb", base: ROOT).map { |file| probe("verify", file) }
      @suites[name].empty? ? abort("spec/cases/#{name} has no cases") : @suites[name]
    end

    def results(name) = suite(name).flat_map { _1[:results] }

    def times(name) = results(name).map { _1[:ms] }

    # A quick `unknown` is no achievement, so the verdicts stand beside each time.
    def tally(name) = results(name).map { _1[:verdict] }.tally.map { |verdict, count| "#{count} #{verdict}" }.join(", ")

    def median_proof
      ms = median(results("core").filter_map { _1[:ms] if _1[:verdict] == "proved" })
      bare = Array.new(ROUNDS) { bare_ruby }.min
      report "the median proof in core, against `ruby -e1`", ms / bare, "x", 0.02,
             "#{ms.round(1)} ms against #{bare.round(1)} ms"
    end

    def single(what, name)
      result = probe("verify", "bench/probes/#{name}.rb")[:results].first
      report what, result[:ms], "ms", 1000, result[:verdict]
    end

    def real_runs
      refuted = results("core").filter_map { _1[:ms] if _1[:verdict] == "refuted" }
      report "the median refutation in core", median(refuted), "ms", 15, "#{refuted.size} refuted"
      microseconds = probe("real_runs")[:microseconds]
      report "a real run of a small method", microseconds, "µs", 200, "#{(1e6 / microseconds).round(-2)} a second"
    end

    def limits
      names = %w[core loops paper]
      report "the slowest subject", names.flat_map { times(_1) }.max, "ms", DEFAULT_BUDGET_MS + 1000
      report "peak memory, with the solver's", names.flat_map { suite(_1) }.map { _1[:megabytes] }.max, "MB", 300
    end
  end

  GROUPS = {
    "startup" => Startup.new, "overhead" => Overhead.new, "proofs" => Proofs.new, "scale" => Scale.new,
    "higher_order" => HigherOrder.new, "recording" => Recording.new, "profiling" => Profiling.new,
    "inference" => Inference.new, "structures" => Structures.new, "real_gems" => RealGems.new,
    "real_application" => RealApplication.new, "finding_bugs" => FindingBugs.new, "editing" => Editing.new,
    "printing" => Printing.new, "peers" => Peers.new
  }.freeze
end
