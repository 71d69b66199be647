# frozen_string_literal: true

require "fileutils"
require "tmpdir"
require_relative "harness"

module Bench
  # `rtr check` on a copy of the money gem with a few calls for tests, and on the models of the application in REDMINE.
  class FindingBugs
    include Harness

    TESTS = <<~RUBY
      require "money"
      Money.locale_backend = :currency
      Money.rounding_mode = BigDecimal::ROUND_HALF_UP
      price = Money.new(1050, "USD")
      [price + price, price * 3, price / 2, price.allocate([1, 2]), price.split(3), price.format(no_cents: true),
       price.round, price <=> price, Money.from_amount(1.5, "EUR").to_s, Money::Currency.find("eur").exponent]
    RUBY

    def measure
      Dir.mktmpdir do |directory|
        gem = Gem::Specification.find_by_name("money").full_gem_path
        FileUtils.cp_r(%w[lib config].map { File.join(gem, _1) }, directory)
        File.write(File.join(directory, "tests.rb"), TESTS)
        twice("the money gem", 20, directory, "--", RbConfig.ruby, "-Ilib", "tests.rb")
      end
      redmine = ENV.fetch("REDMINE", nil)
      return twice("Redmine's models", 300, redmine, "app/models") if redmine

      report "checking Redmine's models", nil, "s", nil, "REDMINE is not set"
    end

    private

    def twice(what, target, directory, *arguments)
      FileUtils.rm_rf(File.join(directory, ".rtr/cache"))
      (seconds, megabytes, summary), (again,) = Array.new(2) { check(directory, arguments) }
      report "checking #{what}", seconds, "s", target, summary
      report "the peak memory of its largest process", megabytes, "MB", 1000
      report "a second run, against the first", again / seconds, "x", nil
    end

    def check(directory, arguments)
      command = ["/usr/bin/time", "-f", "%e %M", RbConfig.ruby, File.join(ROOT, "exe/rtr"), "check", *arguments]
      out, err, status = Open3.capture3(*command, chdir: directory)
      abort "rtr check failed:\n#{err}" unless [0, 1].include?(status.exitstatus)

      seconds, kilobytes = err.lines.last.split.map(&:to_f)
      [seconds, kilobytes / 1024, out.lines.last.chomp]
    end
  end
end
