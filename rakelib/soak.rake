# frozen_string_literal: true

require "tmpdir"

namespace :soak do
  workload = File.expand_path("../spec/soak/workload.rb", __dir__)
  library = "-I#{File.expand_path("../lib", __dir__)}"

  # Runs `rtr verify`, which finds one refutation, and then the recorder.
  both = lambda do |ruby, setup|
    Dir.mktmpdir do |directory|
      verify = "require 'rtr'; require 'rtr/cli'; require 'rtr/cli/verify'; #{setup}; RTR::CLI.start(ARGV)"
      sh(*ruby, library, "-e", verify, "verify", "--no-cache", workload) { |_, status| abort if status.exitstatus != 1 }
      record = "require 'rtr'; require 'rtr/recorder/auto'; #{setup}; load($0 = ARGV.shift)"
      sh({ "RTR_RECORD_OUT" => "#{directory}/out.json", "RTR_VERIFY" => "off" }, *ruby, library, "-e", record, workload)
      sh RbConfig.ruby, "exe/rtr", "contracts", "#{directory}/out.json", "--query", "Workload#unannotated"
    end
  end

  desc "Measure what inputs cost near the limits of docs/limits.md; with ONLY=text, those whose name has that text"
  task(limits: :compile) { ruby "spec/soak/limits.rb", *ENV.fetch("ONLY", nil) }

  desc "Verify COUNT=100000 times in one process, which must not grow"
  task(memory: :compile) { ruby library, "spec/soak/memory.rb", ENV.fetch("COUNT", "100000") }

  desc "Run rtr verify and the recorder with a collection at every allocation"
  task(stress: :compile) { both.call([RbConfig.ruby], "GC.auto_compact = true; GC.stress = 1") }

  desc "Run rtr verify and the recorder under valgrind"
  task valgrind: :compile do
    # Ruby's collector scans the stack, unset words and all.
    both.call(["valgrind", "--quiet", "--error-exitcode=99", "--undef-value-errors=no",
               "--suppressions=#{File.expand_path("../spec/soak/valgrind.supp", __dir__)}", RbConfig.ruby], "")
  end
end
