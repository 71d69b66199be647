# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that run a block in a transaction. Its end runs callbacks, which may change anything.
    module Transactions
      TEXT = <<~RUBY
        def transaction(*options)
          __rtr_begin(*options)
          %<first>s
          result = yield
          finished = true
          result
        rescue ::ActiveRecord::Rollback
          nil
        ensure
          __rtr_finish(finished)
        end
      RUBY
      MODELS = { "transaction" => "", "with_lock" => "lock!" }
               .transform_values { |first| Model.new(format(TEXT, first:)) }.freeze
      BEGINNING = Model.new("def model(*all) = all.empty? ? #{Queries::EFFECT} : #{Queries.untried("has options")}")
      # A rollback puts back the state of each record that was saved, which a trial does not follow.
      ENDING = Model.new("def model(finished) = finished || #{Queries.untried("rolls a transaction back")}")
      GHOSTS = {
        "begin" => Model::Ghosts::Ghost.new(BEGINNING, "(*%any) -> %any", { modifies: [] }),
        "finish" => Model::Ghosts::Ghost.new(ENDING, "(%any) -> %any")
      }.freeze
      private_constant :TEXT, :MODELS, :BEGINNING, :ENDING, :GHOSTS

      def self.stand_in(name) = MODELS[name]

      def self.ghost(name) = GHOSTS[name]
    end
  end
end
