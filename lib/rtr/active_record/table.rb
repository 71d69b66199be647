# frozen_string_literal: true

require "uri"

module RTR
  module ActiveRecord
    # One model's columns and associations, for as long as its schema stays as it is.
    class Table
      # Generated methods go through these, so a model that overrides one has columns that cannot be predicted.
      ACCESSORS = %i[_read_attribute _write_attribute attribute attribute= association].freeze
      # Each is false of a record from `new`. `coerced?` tells that a validated number was assigned as something else,
      # and `loaded?` that a query gave the record. A `revision` stands for its row as it was last read or written.
      FLAGS = %i[saved? destroyed? errors? coerced? loaded?].freeze
      NO_SCHEMA = /needs the columns of \S+, and (its table|its database)/
      private_constant :ACCESSORS, :NO_SCHEMA

      class << self
        def of(model) = kept(model) || refresh(model)

        def refresh(model)
          table = kept(model)
          return table if table&.current?

          new(model).tap { |made| Native.fill_slot(model, :rtr_table, made) unless model.frozen? }
        end

        def trust_schema? = RTR.configuration.columns == :schema

        def help_for(reason)
          "load the schema into this environment's database, as `bin/rails db:prepare` does" if NO_SCHEMA.match?(reason)
        end

        private

        def kept(model) = Native.slot(model, :rtr_table)&.then { |table| table if table.model.equal?(model) }
      end

      # `problem` says why there are no columns, and completes "which ...".
      attr_reader :model, :columns, :problem

      def initialize(model)
        @model = model
        @columns = {}
        @remembered = {}
        read_schema unless abstract?
      rescue StandardError, LoadError => e
        @problem = "needs the columns of #{model.name}, and #{unreadable(e)}"
      end

      # A proof that passed over a column of no known class would stop later, for a reason that misleads.
      def obstacle = problem && (@sources ? Model.opaque(problem) : Model.unfollowed(problem))

      def abstract? = model.abstract_class? || model.equal?(::ActiveRecord::Base) || model.name.nil?

      def current?
        abstract? || (!problem && sources.zip(@sources).all? { |now, before| now.equal?(before) } &&
                      as_rails_has?(*ACCESSORS))
      rescue StandardError
        false
      end

      def field_type(name)
        return "%bool" if FLAGS.include?(name)
        return "::Integer" if name == :revision
        return association(name.name.delete_prefix("proxy ")).proxy_type if name.start_with?("proxy ")

        columns[name.name]&.field_type || association(name.name)&.then { _1.type unless _1.collection? }
      end

      # What the block gave the first time.
      def remember(key) = @remembered.fetch(key) { @remembered[key] = yield }

      def keys = columns.empty? ? [] : Array(model.primary_key).filter_map { |name| columns[name] }

      # As `read_attribute` finds it.
      def column_named(name) = columns[model.attribute_aliases.fetch(name, name)]

      def association(name)
        reflection = model._reflect_on_association(name.to_sym) unless columns.empty? || columns.key?(name)
        reflection && Association.new(self, reflection)
      end

      def associations(kind = nil) = model.reflect_on_all_associations(kind).filter_map { association(_1.name.name) }

      def parents = associations(:belongs_to)

      # The parents and the `has_one`s that are looked for by any of these columns.
      def found_by(names)
        (parents + associations(:has_one)).select { |other| other.lookup_keys.intersect?(names) && other.type }
      end

      # Whether the program has no method of its own under any of these names, which a stand-in would go past.
      def as_rails_has?(*names) = overridden(names).nil?

      def overridden(names)
        names.find { |name| VM::Reflect.find_method(model, name)&.then { |method| !ActiveRecord.rails_own?(method) } }
      end

      def postgresql? = model.connection_db_config.adapter.to_s.match?(/postg/)

      def sqlite? = model.connection_db_config.adapter.to_s.start_with?("sqlite")

      private

      def unreadable(error)
        return "its database does not exist" if ::ActiveRecord::NoDatabaseError === error

        is_missing = ::ActiveRecord::StatementInvalid === error && !model.table_exists?
        is_missing ? "its table `#{model.table_name}` does not exist" : "they cannot be read (#{error.class})"
      rescue StandardError
        "they cannot be read (#{error.class})"
      end

      def sources = [model.attribute_types, model._reflections, RTR.configuration.columns]

      # To connect would make SQLite create the file.
      def file_absent?
        return false if !sqlite? || model.connected?

        name = model.connection_db_config.database.to_s
        return false if name.match?(/\A(file:)?(:memory:|\z)|\Afile:.*[?&]mode=memory/)

        path = name.start_with?("file:") ? URI::DEFAULT_PARSER.unescape(name[%r{\Afile:(?://[^/]*)?([^?#]*)}, 1]) : name
        !File.exist?(File.expand_path(path, defined?(::Rails.root) ? ::Rails.root : nil))
      end

      # A sandbox may have no database to ask, so all that `new` needs is read now.
      def read_schema
        raise ::ActiveRecord::NoDatabaseError if file_absent?

        model.define_attribute_methods
        model.primary_key
        model._default_attributes
        @sources = sources
        unless as_rails_has?(*ACCESSORS)
          return @problem = "is part of Active Record, whose way of reading columns #{model.name} overrides"
        end

        @columns = model.attribute_types.keys.to_h { |name| [name, Column.new(self, name)] }
      end
    end
  end
end
