# frozen_string_literal: true

require_relative "scratch"

module RTR
  module ActiveRecord
    module Runs
      # The test environment's PostgreSQL database, on a connection of the sandbox's own, in a transaction that cannot
      # be committed.
      #
      # That transaction breaks a deferred constraint, so the server refuses a COMMIT, whoever sends it. Any later
      # transaction on the connection can only read.
      class PostgreSQLScratch < Scratch
        SETTINGS = <<~SQL
          SET default_transaction_read_only = on; SET lock_timeout = '200ms'; SET statement_timeout = '2s';
          SET client_min_messages = error
        SQL
        UNCOMMITTABLE = <<~SQL
          BEGIN READ WRITE;
          CREATE TEMPORARY TABLE rtr_never_committed (n integer UNIQUE DEFERRABLE INITIALLY DEFERRED);
          INSERT INTO rtr_never_committed VALUES (1), (1)
        SQL
        NAMES = { username: :user, database: :dbname }.freeze
        private_constant :SETTINGS, :UNCOMMITTABLE, :NAMES

        def self.for(pool)
          config = pool.db_config
          new(pool) if config.env_name == "test" && config.adapter.to_s.match?(/postg/) && defined?(::PG)
        end

        def connect
          connection = ::PG.connect(parameters)
          connection.set_notice_processor { nil }
          connection.exec(SETTINGS)
          return connection.close unless for_tests?(connection)

          connection.exec(UNCOMMITTABLE)
          (@handle = connection).socket_io.fileno
        rescue ::PG::Error
          nil
        end

        def usable? = !@handle.nil?

        private

        attr_reader :handle

        def parameters
          given = pool.db_config.configuration_hash.compact.transform_keys { |key| NAMES.fetch(key, key) }
          given.slice(*::PG::Connection.conndefaults_hash.keys).merge(connect_timeout: 2)
        end

        # DATABASE_URL may have pointed the test environment at another's database, which Rails has then marked.
        def for_tests?(connection)
          return true unless connection.exec("SELECT to_regclass('ar_internal_metadata')").getvalue(0, 0)

          marks = connection.exec("SELECT value FROM ar_internal_metadata WHERE key = 'environment'")
          marks.column_values(0).all?("test")
        end

        def inherit(old)
          handle.type_map_for_queries = old.type_map_for_queries
          handle.type_map_for_results = old.type_map_for_results
        end

        def divert
          own = handle
          name = pool.db_config.database
          original = ::PG.method(:connect)
          Sandbox::Patch.replace(::PG.singleton_class, :connect) do |*all, **options|
            (Hash.try_convert(all.first) || options)[:dbname] == name ? own : original.call(*all, **options)
          end
        end
      end
    end
  end
end
