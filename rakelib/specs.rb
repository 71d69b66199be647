# frozen_string_literal: true

require "etc"
require "open3"
require "rbconfig"

# Runs RSpec in a process for each core. They share out examples, not files, since one file has most of the work.
module Specs
  # RSpec looks in spec/ by default only if that is the program's name.
  RSPEC = ["-r", "rspec/core", "-e", "$0 = 'rspec'; RSpec::Core::Runner.invoke", "--"].freeze
  MOST_JOBS = 8

  # spec/spec_helper.rb reads SPEC_SHARE. Each report is printed whole, as its process ends.
  # A run in which no example was found does not pass.
  def self.pass?(*arguments, ruby: RbConfig.ruby, environment: {}, directory: ".")
    jobs = Integer(ENV.fetch("JOBS") { Etc.nprocessors.clamp(..MOST_JOBS) })
    puts "Running the specs in #{jobs} processes"
    runs = (1..jobs).map do |job|
      Thread.new do
        share = { **environment, "SPEC_SHARE" => "#{job}/#{jobs}" }
        Open3.capture2e(share, ruby, *RSPEC, *arguments, chdir: directory).tap { |report, _| puts report }
      end
    end
    reports, statuses = runs.map(&:value).transpose
    statuses.all?(&:success?) && reports.any? { |report| report.scrub.match?(/^[1-9]\d* examples?, /) }
  end
end
