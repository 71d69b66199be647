# frozen_string_literal: true

module RTR
  module ActiveRecord
    module StandIns
      # A record's `errors`, of which a proof keeps only whether there are any.
      #
      # It is a class apart, so that Active Model's own can still be read where there is no record.
      class Errors < ::ActiveModel::Errors
        include Model::Primitives

        # What `add` gives. Nothing is known of it.
        Entry = Class.new(::ActiveModel::Error)

        # A message that is made from a Symbol reads the attribute, when it is first asked for.
        def add(name, kind = :invalid, **options)
          unless named?(name) && (::String === kind || name.to_sym == :base || record.respond_to?(name, true))
            unsupported("adds an error for something that may not be an attribute")
          end
          unseen(record, :errors, kind) if ::Proc === kind
          raise ::ActiveModel::StrictValidationFailed if options[:strict] == true

          unsupported("adds an error that raises a class of its own") if options[:strict]
          set(record, :errors?, true)
          make(Entry)
        end

        def clear
          set(record, :errors?, false)
          fresh("%any")
        end

        def empty? = !get(record, :errors?)

        def blank? = empty?

        def present? = !empty?

        def any?(*all, &block) = all.empty? && !block ? !empty? : unseen(self, :any?, *all, &block)

        def none?(*all, &block) = all.empty? && !block ? empty? : unseen(self, :none?, *all, &block)

        def size = empty? ? 0 : fresh("::Integer count { count > 0 }")

        def include?(name) = named?(name) ? !empty? && some? : unseen(self, :include?, name)

        def key?(name) = include?(name)

        def full_messages = empty? ? [] : worded("::Array<::String> messages { !messages.empty? }")

        # Before Rails 7 it is not an Array, but something that passes calls on to one.
        def [](name)
          unsupported("asks for the errors of something that is not a name") unless named?(name)
          worded(::ActiveModel::VERSION::MAJOR < 7 ? "%any" : "::Array<::String>")
        end

        private

        def record = get(self, :record)

        def worded(type)
          record.__rtr_word_errors unless empty?
          fresh(type)
        end

        def named?(name) = ::Symbol === name || ::String === name
      end
    end
  end
end
