# frozen_string_literal: true

require_relative "harness"

module Bench
  # The six linked structures, in each of the three analyses. Each time is that of the whole command.
  class Structures
    include Harness

    DIRECTORY = "examples/structures"

    def measure
      Dir.glob("*.rb", base: File.join(ROOT, DIRECTORY, "plain")).each do |file|
        name = File.basename(file, ".rb").tr("_", " ")
        best "proving the properties of a #{name}", "verify", "--no-cache", "#{DIRECTORY}/properties/#{file}"
        best "proving the contracts of a #{name}", "verify", "--no-cache", "#{DIRECTORY}/contracts/#{file}"
        best "inferring the specs of a #{name}", "infer", "#{DIRECTORY}/plain/#{file}"
      end
    end

    private

    # A quick `unknown` is no achievement, so the command's summary stands beside its time.
    def best(what, *arguments)
      summary = nil
      times = Array.new(5) { milliseconds { summary = summary_of(ruby("exe/rtr", *arguments)) } }
      report what, times.min, "ms", 500, summary
    end

    def summary_of(output) = output.lines(chomp: true).grep_v(/\Achecks:/).last
  end
end
