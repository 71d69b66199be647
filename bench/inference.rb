# frozen_string_literal: true

require_relative "harness"

module Bench
  # `rtr infer` over the money gem. The time is that of the whole command.
  class Inference
    include Harness

    # GNU time gives the memory of the largest process; the solver is not among them.
    def measure
      library = File.join(Gem::Specification.find_by_name("money").full_require_paths.first, "money")
      command = [RbConfig.ruby, "exe/rtr", "infer", "-r", "money", library]
      out, err, status = Open3.capture3("/usr/bin/time", "-f", "%e %M", *command, chdir: ROOT)
      abort "rtr infer failed:\n#{err}" unless [0, 1].include?(status.exitstatus)

      seconds, kilobytes = err.lines.last.split.map(&:to_f)
      report "inferring the specs of money", seconds, "s", 30, out.lines.last.chomp
      report "the peak memory of its largest process", kilobytes / 1024, "MB", 500
    end
  end
end
