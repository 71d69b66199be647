# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A record's `errors` in a proof, which keeps only whether there are any.
    #
    # It is a class apart, so that Active Model's own can still be read where there is no record.
    class Errors < ::ActiveModel::Errors
      # What `add` gives. Nothing is known of it.
      Entry = Class.new(defined?(::ActiveModel::Error) ? ::ActiveModel::Error : Array)
      READER = Model.new(<<~RUBY, assumptions: [Table::OWN_STATE])
        def errors
          errors = __rtr_allocate(::RTR::ActiveRecord::Errors)
          __rtr_set(errors, :record, self)
          errors
        end
      RUBY
      ANY = "__rtr_get(record, :errors?)"
      NAMED = "(Symbol === all[0] || String === all[0])"
      # A message that is made from a Symbol reads the attribute, when it is first asked for.
      WORDABLE = "(String === all[1] || all[0].to_sym == :base || record.respond_to?(all[0], true))"
      BARE = "all.empty? && options.empty?"
      # Before Rails 7 it is not an Array, but something that passes calls on to one.
      MESSAGES = ::ActiveModel::VERSION::MAJOR < 7 ? "__rtr_something" : "__rtr_messages"
      # For each method: what it needs of its arguments, when they are of the plain kind, and what it then gives.
      METHODS = {
        "add" => ["#{NAMED} && all.size < 3 && #{WORDABLE}",
                  "!options[:strict] && (all.size < 2 || Symbol === all[1] || String === all[1])",
                  "(__rtr_set(record, :errors?, true); __rtr_allocate(::RTR::ActiveRecord::Errors::Entry))"],
        "clear" => [BARE, "true", "(__rtr_set(record, :errors?, false); __rtr_some(:object))"],
        **%w[empty? blank?].to_h { [_1, [BARE, "true", "!#{ANY}"]] }, "present?" => [BARE, "true", ANY],
        "any?" => ["all.size < 2", BARE, ANY], "none?" => ["all.size < 2", BARE, "!#{ANY}"],
        "full_messages" => [BARE, "true", "__rtr_messages"],
        "[]" => ["#{NAMED} && all.size == 1 && options.empty?", "true", MESSAGES]
      }.freeze
      # Object's methods that are safe here: they cannot tell this class from the real one, or two instances apart.
      BLIND = %w[nil? ! is_a? kind_of? tap then send __send__ public_send].freeze
      private_constant :ANY, :NAMED, :WORDABLE, :BARE, :MESSAGES, :METHODS, :BLIND

      class << self
        def stand_in(receiver, method)
          return unless receiver.equal?(self) || receiver.equal?(Entry)

          name = method.name.name
          fitting, plain, result = METHODS[name] if receiver.equal?(self)
          return (OPAQUE unless BLIND.include?(name)) unless plain

          Model.new(<<~RUBY)
            def errors(*all, **options, &block)
              record = __rtr_get(self, :record)
              #{Queries.untried("gives errors.#{name} arguments that it may not take")} unless #{fitting}
              !block && #{plain} ? #{result} : __rtr_other_#{name[/\w*/]}(*all, **options, &block)
            end
          RUBY
        end

        def ghost(name)
          type = { "messages" => "Array<String>", "something" => "%any" }[name]
          Model::Ghosts::Ghost.new(Queries::UNTRIED, "() -> #{type}", { modifies: [] }) if type
        end
      end
    end
  end
end
