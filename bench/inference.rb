# frozen_string_literal: true

require_relative "harness"

module Bench
  # `rtr infer` over the money gem, and the six unannotated structures. Each time is that of the whole command.
  class Inference
    include Harness

    STRUCTURES = "examples/structures"

    def measure
      money
      Dir.glob("*.rb", base: File.join(ROOT, STRUCTURES, "plain")).each do |file|
        name = File.basename(file, ".rb").tr("_", " ")
        best "inferring the specs of a #{name}", "infer", "#{STRUCTURES}/plain/#{file}"
        best "proving the properties of a #{name}", "verify", "--no-cache", "#{STRUCTURES}/properties/#{file}"
      end
    end

    private

    # GNU time gives the memory of the largest process; the solver is not among them.
    def money
      library = File.join(Gem::Specification.find_by_name("money").full_require_paths.first, "money")
      command = [RbConfig.ruby, "exe/rtr", "infer", "-r", "money", library]
      out, err, status = Open3.capture3("/usr/bin/time", "-f", "%e %M", *command, chdir: ROOT)
      abort "rtr infer failed:\n#{err}" unless [0, 1].include?(status.exitstatus)

      seconds, kilobytes = err.lines.last.split.map(&:to_f)
      report "inferring the specs of money", seconds, "s", 30, out.lines.last.chomp
      report "the peak memory of its largest process", kilobytes / 1024, "MB", 500
    end

    # A quick `unknown` is no achievement, so the command's summary stands beside its time.
    def best(what, *arguments)
      summary = nil
      times = Array.new(5) { milliseconds { summary = ruby("exe/rtr", *arguments).lines.last.chomp } }
      report what, times.min, "ms", 500, summary
    end
  end
end
