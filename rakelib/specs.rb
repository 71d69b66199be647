# frozen_string_literal: true

require "etc"
require "open3"
require "rbconfig"

# Runs RSpec in a process for each core. They share out examples, not files, since one file has most of the work.
module Specs
  RSPEC = ["-r", "rspec/core", "-e", "RSpec::Core::Runner.invoke", "--"].freeze
  MOST_JOBS = 8

  # spec/spec_helper.rb reads SPEC_SHARE. Each report is printed whole, as its process ends.
  def self.pass?(*arguments, ruby: RbConfig.ruby, environment: {}, directory: ".")
    jobs = Integer(ENV.fetch("JOBS") { Etc.nprocessors.clamp(..MOST_JOBS) })
    puts "Running the specs in #{jobs} processes"
    runs = (1..jobs).map do |job|
      Thread.new do
        share = { **environment, "SPEC_SHARE" => "#{job}/#{jobs}" }
        report, status = Open3.capture2e(share, ruby, *RSPEC, *arguments, chdir: directory)
        puts report
        status.success?
      end
    end
    runs.map(&:value).all?
  end
end
