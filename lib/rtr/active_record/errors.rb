# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A record's `errors` in a proof, which keeps only whether there are any.
    #
    # It is a class apart, so that Active Model's own can still be read where there is no record.
    class Errors < ::ActiveModel::Errors
      # What `add` gives. Nothing is known of it.
      Entry = Class.new(defined?(::ActiveModel::Error) ? ::ActiveModel::Error : Array)
      READER = Model.new(<<~RUBY)
        def errors
          errors = __rtr_allocate(::RTR::ActiveRecord::Errors)
          __rtr_set(errors, :record, self)
          errors
        end
      RUBY
      ANY = "__rtr_get(record, :errors?)"
      # For each method: when its arguments are of the plain kind, and what it then gives.
      METHODS = {
        "add" => ["!(Hash === all.last && all.last[:strict])",
                  "(__rtr_set(record, :errors?, true); __rtr_allocate(::RTR::ActiveRecord::Errors::Entry))"],
        "clear" => ["true", "(__rtr_set(record, :errors?, false); [])"],
        "empty?" => ["true", "!#{ANY}"], "blank?" => ["true", "!#{ANY}"], "present?" => ["true", ANY],
        "any?" => ["all.empty?", ANY], "none?" => ["all.empty?", "!#{ANY}"],
        "full_messages" => %w[true __rtr_messages], "[]" => %w[true __rtr_messages]
      }.freeze
      # Object's methods that cannot tell this class, or one `errors` from the next.
      BLIND = %w[nil? ! is_a? kind_of? tap then send __send__ public_send].freeze
      private_constant :ANY, :METHODS, :BLIND

      class << self
        def stand_in(receiver, method)
          return unless receiver.equal?(self) || receiver.equal?(Entry)

          name = method.name.name
          plain, result = METHODS[name] if receiver.equal?(self)
          return (OPAQUE unless BLIND.include?(name)) unless plain

          Model.new(<<~RUBY)
            def errors(*all, &block)
              record = __rtr_get(self, :record)
              !block && #{plain} ? #{result} : __rtr_other_#{name[/\w*/]}(*all, &block)
            end
          RUBY
        end

        def ghost(name)
          Model::Ghosts::Ghost.new(Queries::UNTRIED, "() -> Array<String>", { modifies: [] }) if name == "messages"
        end
      end
    end
  end
end
