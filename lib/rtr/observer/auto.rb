# frozen_string_literal: true

# Requiring this observes the process as RTR_OBSERVE says. One that cannot be observed still runs.

begin
  require_relative "pipe"
  require_relative "project"
  settings = Marshal.load(File.binread(ENV.fetch("RTR_OBSERVE"))) # rubocop:disable Security/MarshalLoad -- ours.
  require_relative settings[:watcher].name
  pipe = RTR::Observer::Pipe.new(settings[:pipe])
  project = RTR::Observer::Project.new(**settings.slice(:files, :root))
  watcher = RTR::Observer.const_get(settings[:watcher].capitalize).new(project, pipe)
  project.on_load do |code|
    pipe << [:loaded, code.path]
    watcher.watch(code)
  end
rescue ScriptError, StandardError => e
  $stderr.puts "rtr: this process is not observed: #{e.message}" # rubocop:disable Style/StderrPuts -- even under -W0.
end
