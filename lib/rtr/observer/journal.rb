# frozen_string_literal: true

module RTR
  module Observer
    # What has been written to the database, and is still there.
    class Journal
      # `tree` does it again. One that has an `id` gives a row, which other trees know as `[:row, serial]`.
      # It is a `lookup` if that row is made by another write. `cause` is the message to the project that led to it.
      Write = Struct.new(:serial, :tree, :model, :id, :lookup, :cause, :connection, :state, keyword_init: true) do
        def undone? = state&.rolledback?

        def committed? = connection.open_transactions.zero?
      end
      MOST = 400
      WIPE = /\A\s*(TRUNCATE\b|DELETE FROM \S+\s*(;|\z))/i
      private_constant :MOST, :WIPE

      def initialize
        @writes = []
        @serial = 0
      end

      def add(**fields)
        writes.shift if writes.size >= MOST
        writes << Write.new(serial: @serial += 1, **fields)
      end

      def writes = @writes.tap { |all| all.reject!(&:undone?) }

      # The tree of the row that has this id, among those of the models that the block accepts.
      def row(id)
        found = writes.reverse_each.find { |write| !id.nil? && write.id == id && yield(write.model) }
        [:row, found.serial] if found
      end

      # Tests that have no transaction to roll back empty their tables instead.
      def heard(sql)
        @writes.reject! { |write| sql.match?(/\b#{Regexp.escape(write.model.table_name)}\b/) } if WIPE.match?(sql)
      end
    end
  end
end
