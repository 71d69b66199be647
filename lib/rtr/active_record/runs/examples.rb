# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # The values that the project's own factories and fixtures give a model's columns.
      module Examples
        DIRECTORIES = %w[test/fixtures spec/fixtures].freeze
        MOST_FIXTURES = 3
        private_constant :DIRECTORIES, :MOST_FIXTURES

        class << self
          # Each is a Hash from a column's name to a value.
          def of(model)
            rows = [from_factory(model), *from_fixtures(model)].compact
            keys = [*model.primary_key, model.inheritance_column, *Table.of(model).parents.flat_map(&:keys)]
            keys += model.reflect_on_all_associations.map { |reflection| reflection.name.name }
            rows.map { |row| row.transform_keys(&:to_s).except(*keys).select { model.method_defined?("#{_1}=") } }
          end

          private

          def from_factory(model)
            bot = VM::ConstantPath.resolve("FactoryBot")
            # The registry has a `find` of its own.
            factory = bot&.factories.to_a.find { |candidate| candidate.build_class.equal?(model) }
            bot.attributes_for(factory.name) if factory
          rescue StandardError
            nil
          end

          def from_fixtures(model)
            root = defined?(::Rails.root) ? ::Rails.root : nil
            path = DIRECTORIES.map { File.expand_path("#{_1}/#{model.table_name}.yml", root) }.find { File.file?(_1) }
            return [] unless path

            require "active_record/fixtures"
            ::ActiveRecord::FixtureSet::File.new(path).first(MOST_FIXTURES).map(&:last).grep(Hash)
          rescue StandardError
            []
          end
        end
      end
    end
  end
end
