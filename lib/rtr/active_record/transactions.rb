# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Stand-ins for the methods that run a block in a transaction. Its end runs callbacks, which may change anything.
    module Transactions
      TEXT = <<~RUBY
        def transaction(%<parameters>s)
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
      # What else `with_lock` takes depends on the version of Rails.
      LOCKING = <<~RUBY.freeze
        #{Queries.untried("gives with_lock options")} if all.size > 1 || ::Hash === all[0]
        __rtr_begin(*all)
        lock!
      RUBY
      MODELS = {
        "transaction" => { parameters: "requires_new: nil, isolation: nil, joinable: true",
                           first: "requires_new || isolation || !joinable ? __rtr_begin(:options) : __rtr_begin" },
        "with_lock" => { parameters: "*all", first: LOCKING }
      }.transform_values { |parts| Model.new(format(TEXT, parts)) }.freeze
      BEGINNING = Model.new("def model(*all) = all.empty? ? #{Queries::EFFECT} : #{Queries.untried("has options")}")
      # A rollback puts back the state of each record that was saved, which a trial does not follow.
      ENDING = Model.new("def model(finished) = finished || #{Queries.untried("rolls a transaction back")}")
      GHOSTS = {
        "begin" => Model::Ghosts::Ghost.new(BEGINNING, "(*%any) -> %any", { modifies: [] }),
        "finish" => Model::Ghosts::Ghost.new(ENDING, "(%any) -> %any")
      }.freeze
      private_constant :TEXT, :LOCKING, :MODELS, :BEGINNING, :ENDING, :GHOSTS

      def self.stand_in(name) = MODELS[name]

      def self.ghost(name) = GHOSTS[name]
    end
  end
end
