# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # The end of a transaction runs the callbacks of what was saved in it, or undoes that, and so may change anything.
      module Transactions
        extend Model::Primitives

        class << self
          def transaction(receiver, requires_new: nil, isolation: nil, joinable: true)
            mark(:transaction)
            may_raise(::ActiveRecord::TransactionIsolationError, "a transaction") if isolation
            [requires_new, joinable] && yield(*receiver.__rtr_transaction_arguments)
          rescue ::ActiveRecord::Rollback
            nil
          ensure
            finish(receiver)
          end

          def finish(receiver) = (unseen(receiver, :commit) unless concrete?)

          # The thread holds the record, so that the end of a transaction can reach even one that the run has made.
          def enlist(record) = (set(current_thread, :enlisted, record) if marked?(:transaction) && !concrete?)

          def with_lock(record, *all, &block)
            unsupported("gives with_lock options") if all.size > 1 || ::Hash === all[0]
            record.transaction do
              record.lock!(*all)
              block.call
            end
          end
        end
      end
    end
  end
end
