# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Real runs of code that uses Active Record: scratch databases, and the records that are built in them.
    module Runs
      # What a sandbox uses in place of one pool's database. A subclass has the driver's own `handle` for that.
      class Scratch
        attr_reader :pool

        def initialize(pool)
          @pool = pool
          @replaced = []
        end

        # In the child, before it is sealed. It gives a descriptor that must stay open, if there is one.
        def connect = nil

        def usable? = true

        # Whether the text may be part of a row that the program's people have stored.
        def holds?(_text) = false

        # In the sealed child. It gives the adapter that the program will use.
        def install
          divert
          pool.connections.each { |adapter| replace_handle(adapter) }
          lease
        end

        private

        def lease = pool.respond_to?(:lease_connection) ? pool.lease_connection : pool.connection

        # The parent's handle and statements are kept, since to collect them would close them.
        def replace_handle(adapter)
          field = adapter.instance_variable_defined?(:@raw_connection) ? :@raw_connection : :@connection
          old = adapter.instance_variable_get(field)
          @replaced << old << adapter.instance_variable_get(:@statements)
          inherit(old) if old
          adapter.instance_variable_set(field, handle)
          adapter.instance_variable_set(:@statements, adapter.send(:build_statement_pool))
          adapter.reset_transaction
          adapter.send(:configure_connection)
        end

        def inherit(_old_handle) = nil
      end
    end
  end
end
