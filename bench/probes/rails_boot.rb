# frozen_string_literal: true

require "tmpdir"
require_relative "probe"

def boot(root)
  %w[logger rails active_record/railtie action_controller/railtie].each { |library| require library }
  application = Object.const_set(:Shop, Class.new(Rails::Application))
  application.configure do
    config.root = root
    config.eager_load = true
    config.logger = Logger.new(nil)
    config.secret_key_base = "bench"
  end
  application.initialize!
end

ENV["DATABASE_URL"] = "sqlite3::memory:"
Probe.load_gem_if_asked
Dir.mktmpdir { |root| Probe.report(ms: Probe.milliseconds { boot(root) }) }
