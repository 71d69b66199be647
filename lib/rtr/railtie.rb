# frozen_string_literal: true

require "rails"
require_relative "active_support/models"

module RTR
  # Fits the gem into a Rails application. `config.rtr` is the configuration.
  class Railtie < ::Rails::Railtie
    DEFAULTS = Hash.new({ verify: :off, on_refuted: :warn, on_violation: :warn }.freeze).update(
      "development" => { verify: :call, on_refuted: :warn, on_violation: :raise },
      "test" => { verify: :boot, on_refuted: :report, on_violation: :raise }
    ).freeze

    config.rtr = RTR.configuration
    config.rtr.defaults = DEFAULTS[::Rails.env.to_s]

    ::ActiveSupport.on_load(:active_record, run_once: true) { require "rtr/active_record" }

    ::ActiveSupport.on_load(:action_controller, run_once: true) { require "rtr/action_pack" }

    rake_tasks { require "rtr/rake" }

    # The environment's own file is read after this, and so can undo it.
    initializer "rtr.defaults", before: :load_environment_config do |app|
      config.rtr.defaults = DEFAULTS[::Rails.env.to_s]
      config.rtr.cache ||= app.root.join(".rtr/cache") if config.rtr.verify != :off
      config.rtr.baseline ||= app.root.join(Baseline::DEFAULT)
    end

    config.after_initialize do |app|
      config.rtr.logger ||= ::Rails.logger
      # Only what the application has decrypted for itself.
      Secrets::Stores.add("Rails.application.credentials.config") do
        Native.slot(Native.slot(app, :@credentials), :@config)
      end
      Secrets::Stores.add("Rails.application.secrets") { Native.slot(app, :@secrets) }
      Batch.loader { app.eager_load! }
      verify_at_boot if config.rtr.verify == :boot && config.rtr.verifying?
    end

    class << self
      private

      # A test framework that has a test for each subject says more than a failed boot can.
      def verify_at_boot
        return if RTR.const_defined?(:Suite, false) || changing_schema?

        Batch.load_rest
        RTR.verify
      end

      def changing_schema? = defined?(::Rake.application) && ::Rake.application.top_level_tasks.any?(/\Adb:/)
    end
  end
end
