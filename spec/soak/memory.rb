# frozen_string_literal: true

# Verifies COUNT times in one process, loading the class anew now and then as a Rails reload does, and fails if the
# process or its solver grows after the first fifth.
require "rtr"

SOURCE = File.expand_path("workload.rb", __dir__)
ROUNDS_PER_LOAD = 10
SLACK_MEGABYTES = 8

def megabytes(pid) = File.read("/proc/#{pid}/status")[/^VmRSS:\s*(\d+)/, 1].to_i / 1024.0

# The solver is nobody's child, but it has this process's environment.
def solvers
  Dir.glob("[0-9]*", base: "/proc").select do |pid|
    File.read("/proc/#{pid}/comm") == "rtr-solver\n" &&
      File.binread("/proc/#{pid}/environ").include?("SOAK=#{Process.pid}\0")
  rescue SystemCallError
    false
  end
end

def verify_afresh
  Object.send(:remove_const, :Workload) if defined?(Workload)
  load SOURCE
  # The VM's own cache of calls holds a thousand classes until others take their place, as they do in an application.
  100.times { Class.new.new }
  subjects = RTR::Registry.subjects.select { |subject| subject.owner.equal?(Workload) }
  (subjects * ROUNDS_PER_LOAD).each { |subject| subject.verification.prove }.size
end

ENV["SOAK"] = Process.pid.to_s
RTR::Batch.prepare
$stdout.sync = true
done = 0
sizes = (1..5).map do |fifth|
  done += verify_afresh while done < Integer(ARGV.first) * fifth / 5
  GC.start
  [megabytes(Process.pid), solvers.sum { megabytes(_1) }].tap do |own, theirs|
    puts "after #{done} verifications: #{own.round(1)} MB, and #{theirs.round(1)} MB in the solver"
  end
end
abort "It grew." if sizes.last.zip(sizes.first).any? { |last, first| last > first + SLACK_MEGABYTES }
