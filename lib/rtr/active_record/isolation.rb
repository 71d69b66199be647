# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Active Record in a sandbox. A database in memory is the child's own copy, and a query to any other ends the run.
    #
    # The sandbox would stop that query anyway, but then the runs after it would be lost too.
    module Isolation
      REASON = "it queries a database"
      private_constant :REASON

      class << self
        def install
          Sandbox.prepare { keep_connections }
          Sandbox.prepare { ::ActiveSupport::Notifications.subscribe("sql.active_record", self) }
          Replay::Raises.rule { |error| :outside if outside?(error) }
        end

        def start(_event, _id, payload)
          return if in_memory?(payload[:connection])

          Replay::Session.current ? Replay::Session.current.interrupt(REASON) : Sandbox.stop(REASON)
        end

        def finish(_event, _id, _payload) = nil

        private

        # After a fork Rails would connect again, which in memory gives an empty database.
        def keep_connections
          tracker = VM::ConstantPath.resolve("ActiveSupport::ForkTracker")
          tracker&.instance_variable_set(:@pid, Process.pid)
        end

        def in_memory?(connection)
          connection&.adapter_name == "SQLite" && connection.pool.db_config.database == ":memory:"
        end

        def outside?(error)
          %w[StatementInvalid ConnectionNotEstablished].any? { |name| ::ActiveRecord.const_get(name) === error }
        end
      end
    end
  end
end
