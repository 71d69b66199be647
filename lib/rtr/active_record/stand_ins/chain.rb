# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # One run of a chain of callbacks. Callbacks writes the calls of `before`, `body` and `after` for each model.
      class Chain
        extend Model::Primitives

        class << self
          def on?(context, contexts) = Array(context).any? { |one| contexts.include?(one) }

          # One of Rails's own that reaches other records, as `touch:` and `dependent:` add.
          def reach_others(record, name, may_halt)
            unseen(record, name)
            throw :abort if may_halt && some?
          end

          # A save takes in the associated records that are new. Only this run is known to have attached any.
          def save_associated(record, name)
            marked?(:linked) ? reach_others(record, name, false) : record.__rtr_assumed_alone
          end
        end

        attr_reader :value

        def initialize
          @halted = false
          @value = nil
        end

        def going? = !@halted

        # An exception halts nothing, and a callback around this one may rescue it.
        def before
          passed = false
          catch(:abort) do
            yield
            passed = true
          end
          @halted = !passed
        end

        def body = @value = !@halted && yield

        def after = @halted || yield
      end
    end
  end
end
