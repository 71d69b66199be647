# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Abandons a counterexample's run before any SQL of its own is sent.
    #
    # The engine runs none that it expects to reach the database. This is for what it cannot foresee, such as a
    # `default_scope`, which `new` runs.
    module Tripwire
      class << self
        def arm = @arm ||= ::ActiveSupport::Notifications.subscribe("sql.active_record", self)

        def start(_event, _id, payload)
          Replay::Session.current&.abandon unless payload[:name] == "SCHEMA"
        end

        def finish(_event, _id, _payload) = nil
      end
    end
  end
end
