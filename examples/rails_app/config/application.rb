# frozen_string_literal: true

require_relative "boot"
require "logger"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "verify"

module Shop
  class Application < Rails::Application
    config.load_defaults 7.2
    config.api_only = true
    config.eager_load = Rails.env.production?
    config.enable_reloading = Rails.env.development?
    config.secret_key_base = ENV.fetch("SECRET_KEY_BASE") { SecureRandom.hex(64) }
    config.hosts.clear
  end
end
