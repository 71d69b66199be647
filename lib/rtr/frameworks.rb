# frozen_string_literal: true

module RTR
  # Loads the adapter for Rails once Rails itself is there, whichever of the two was required first.
  module Frameworks
    def self.detect
      return if @detected || !defined?(::Rails::Railtie) || !VM.main_ractor?

      @detected = true
      require_relative "railtie"
    end
  end
end
