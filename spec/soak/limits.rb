# frozen_string_literal: true

# Prints what each kind of input costs near its limit, and at a tenth of that. Start-up is taken off both.
require_relative "../support/project"
require_relative "shapes"

def cost(arguments, files)
  Project.open(files) do |project|
    before = Process.times
    run = project.ruby("-e", "at_exit { warn File.read('/proc/self/status')[/^VmHWM.*/] }; load ARGV.shift",
                       Project::EXECUTABLE, *arguments)
    abort "rtr #{arguments.join(" ")} failed: #{run.err[0, 500]}" unless [0, 1].include?(run.status)
    after = Process.times
    [after.cutime + after.cstime - before.cutime - before.cstime, run.err[/^VmHWM:\s*(\d+)/, 1].to_i / 1024]
  end
end

$stdout.sync = true
puts "| Input | Count | CPU | Peak memory | Against a tenth of it |", "| --- | --- | --- | --- | --- |"
Shapes::ALL.select { |name, _| name.include?(ARGV.first.to_s) }.each do |name, (count, arguments, make)|
  (start,), (small,), (large, megabytes) = [1, count / 10, count].map { |size| cost(arguments, make.call(size)) }
  ratio = small - start < 0.02 ? "too quick to tell" : "#{((large - start) / (small - start)).round} times"
  puts "| #{name} | #{count} | #{large.round(2)} s | #{megabytes} MB | #{ratio} |"
end
