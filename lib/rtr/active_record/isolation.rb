# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Active Record in a sandbox. Each database is replaced by a scratch one where that can be had, and each run starts
    # from the same rows. A query to any other ends the run.
    #
    # The sandbox would stop that query anyway, but then the runs after it would be lost too.
    module Isolation
      REASON = "it queries a database, and only SQLite and the test environment's PostgreSQL have a scratch copy"
      SCRATCHES = [Runs::SQLiteScratch, Runs::PostgreSQLScratch].freeze
      # The first records take long to build, since much is loaded for them.
      EXTRA_SECONDS = 4
      private_constant :REASON, :SCRATCHES, :EXTRA_SECONDS

      @scratches = []
      @pools_made_by = nil
      @connections = {}.compare_by_identity

      class << self
        attr_reader :scratches

        def install
          Batch.before_fork { make_pools }
          Sandbox.before_fork do
            make_pools unless [nil, Process.pid].include?(@pools_made_by)
            find_scratches
          end
          Sandbox.before_seal { scratches.filter_map(&:connect) }
          Sandbox.prepare { enter }
          Sandbox.before_run { reset }
          Sandbox.extra_seconds { find_scratches.any? ? EXTRA_SECONDS : 0 }
          Replay::Raises.rule { |error| :outside if outside?(error) }
        end

        # Whether the model's rows can be written.
        def scratch?(model) = @connections.keys.any? { |connection| connection.pool.equal?(model.connection_pool) }

        # What the block gives. Its rows are gone afterwards.
        def briefly
          depths = @connections.keys.to_h { |connection| [connection, begin_run(connection)] }
          yield
        ensure
          depths&.each { |connection, depth| roll_back(connection, depth) }
          @memos&.restore
        end

        def start(_event, _id, payload)
          return note(payload) if @entering || @connections.key?(payload[:connection])

          Replay::Session.current ? Replay::Session.current.interrupt(REASON) : Sandbox.stop(REASON)
        end

        def finish(_event, _id, _payload) = nil

        private

        # Rails 6.1 makes each at its first use, which must not be in a sandbox. A worker has none of its parent's.
        def make_pools
          @pools_made_by = Process.pid
          configs.each(&:pool)
        end

        def configs = ::ActiveRecord::ConnectionAdapters::PoolConfig.const_get(:INSTANCES).keys

        def note(payload)
          @used = true
          Runs::SoughtRows.note(payload) unless Replay::Session.current.nil? || Replay::Session.current.building?
        end

        def find_scratches
          pools = configs.filter_map { |config| Native.slot(config, :@pool) }.select { |pool| in_use?(pool) }
          @scratches = pools.filter_map { |pool| SCRATCHES.lazy.filter_map { |kind| kind.for(pool) }.first }
          scratches.tap { Runs::WarmUp.run if scratches.any? }
        end

        def in_use?(pool) = !pool.discarded? && pool.automatic_reconnect

        def enter
          # After a fork Rails would connect again.
          VM::ConstantPath.resolve("ActiveSupport::ForkTracker")&.instance_variable_set(:@pid, Process.pid)
          @entering = true
          scratches.select(&:usable?).each { |scratch| adopt(scratch.install) } if Sandbox.sealed_by_kernel?
          # It works out where each query came from, for a log that a sandbox does not write.
          ::ActiveRecord::LogSubscriber.detach_from(:active_record)
          ::ActiveSupport::Notifications.subscribe("sql.active_record", self)
          @memos = Runs::Memos.new
          @entering = @used = false
        end

        # The outer transaction is never left, and each run has one of its own inside that.
        def adopt(connection)
          connection.begin_transaction(joinable: false, _lazy: false)
          @connections[connection] = begin_run(connection)
        end

        def begin_run(connection) = connection.open_transactions.tap { connection.begin_transaction(joinable: false) }

        def reset
          return unless @used

          @connections.each do |connection, depth|
            roll_back(connection, depth)
            begin_run(connection)
          end
          @memos.restore
          @used = false
        end

        def roll_back(connection, depth)
          connection.rollback_transaction while connection.open_transactions > depth
          connection.clear_query_cache
        rescue ::ActiveRecord::ActiveRecordError
          Sandbox.stop("it ends the transaction that it is run in")
        end

        def outside?(error)
          %w[StatementInvalid ConnectionNotEstablished].any? { |name| ::ActiveRecord.const_get(name) === error } ||
            VM::Reflect.label(error.class).start_with?("PG::", "SQLite3::")
        end
      end
    end
  end
end
