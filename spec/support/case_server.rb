# frozen_string_literal: true

require "json"
require "rbconfig"
require "tmpdir"

# Runs `rtr verify` on case files. Each run is forked from one process that has the gem loaded and nothing else, so
# that cases cost little, and see neither each other nor RSpec.
class CaseServer
  LIBRARY = File.expand_path("../../lib", __dir__)
  # Seconds. It is far past any case's budget, and only keeps a hang from stalling the suite.
  PATIENCE = 600

  Run = Struct.new(:status, :results, :errors)

  LOOP = <<~RUBY.freeze
    require "rtr"
    require "rtr/cli"
    $stdout.sync = true
    while (request = $stdin.gets)
      file, out, err, *options = request.chomp.split("\\0")
      pid = fork do
        $stdin.reopen(File::NULL)
        $stdout.reopen(out, "w")
        $stderr.reopen(err, "w")
        RTR::CLI.start(["verify", "--format", "json", "--no-cache", "--jobs", "1", *options, file])
      end
      waiter = Process.detach(pid)
      Process.kill(:KILL, pid) unless waiter.join(#{PATIENCE})
      puts waiter.value.exitstatus
    end
  RUBY

  def initialize(environment = {})
    @pipe = IO.popen({ "RTR_TIMEOUT" => nil, **environment }, [RbConfig.ruby, "-I", LIBRARY, "-e", LOOP], "r+")
  end

  def verify(file, only: [])
    Dir.mktmpdir do |scratch|
      out, err = %w[out err].map { |name| File.join(scratch, name) }
      @pipe.puts [file, out, err, *only.flat_map { ["--only", _1] }].join("\0")
      status = Integer(@pipe.readline, exception: false)
      report = File.read(out, encoding: "UTF-8")
      Run.new(status, report.empty? ? [] : JSON.parse(report).fetch("results"), File.read(err))
    end
  end

  def stop = @pipe.close
end
