# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Rails's own validators, as tests of `value`. Only options that are written as constants have a model.
    module Validations
      KIND = /\AActive(?:Record|Model)::Validations::(\w+)Validator\z/
      COMMON = %i[if unless on message allow_nil allow_blank].freeze
      COMPARISONS = {
        "Numericality" => { greater_than: ">", greater_than_or_equal_to: ">=", equal_to: "==", less_than: "<",
                            less_than_or_equal_to: "<=", other_than: "!=" },
        "Length" => { minimum: ">=", maximum: "<=", is: "==" }
      }.freeze
      private_constant :KIND, :COMMON, :COMPARISONS

      class << self
        # Ruby that adds an error if the record fails the validator, or nil if that has no model.
        def text(validator, table)
          kind = VM::Reflect.label(VM::Reflect.class_of(validator))[KIND, 1]
          return unless kind && validator.respond_to?(:attributes)

          steps = validator.attributes.map { |name| step(kind, name, validator.options, table) }
          steps.join("\n") if steps.all?
        end

        private

        def step(kind, name, options, table)
          return if kind == "Length" && options.values_at(:allow_nil, :allow_blank).include?(false)
          return if kind == "Numericality" && !read_as_assigned?(name, table)

          test = test(kind, options.except(*COMMON), table.columns[name.to_s])
          excuses = [("value.nil?" if options[:allow_nil]), ("value.blank?" if options[:allow_blank])].compact
          test && "value = __send__(#{name.to_sym.inspect})\nerrors.add(:base) unless #{[*excuses, test].join(" || ")}"
        end

        # The numericality validator reads the value from before the cast, which for a default is not kept here.
        def read_as_assigned?(name, table)
          default = table.model._default_attributes[name.to_s].instance_variable_get(:@user_provided_value)
          readers = [name, :read_attribute, :"#{name}_before_type_cast", :"#{name}_came_from_user?"]
          (default.nil? || Integer === default) && table.as_rails_has?(*readers)
        end

        def test(kind, options, column)
          case kind
          when "Presence" then "!value.blank?" if options.empty?
          when "Inclusion" then membership(options, "")
          when "Exclusion" then membership(options, "!")
          when "Length" then length(options, column)
          when "Numericality" then numericality(options, column)
          # The tables are empty.
          when "Uniqueness" then "true" if column && (options.keys - %i[scope case_sensitive]).empty?
          end
        end

        def membership(options, sense)
          members = options[:in]
          return unless options.size == 1 && Array === members
          return unless members.all? { |it| [nil, true, false, Integer, Symbol, String].any? { _1 === it } }

          "#{sense}#{members.inspect}.include?(value)"
        end

        def length(options, column)
          tests = comparisons("Length", options, "value.to_s.size")
          # A missing value passes only a maximum.
          "(value.nil? ? #{options.keys == [:maximum]} : #{tests.join(" && ")})" if tests && column&.kind == "String"
        end

        def numericality(options, column)
          return unless column&.kind == "Integer" && [nil, true, false].include?(options[:only_integer])

          tests = comparisons("Numericality", options.except(:only_integer), "value")
          guard = "(__rtr_get(self, :coerced?) ? #{Queries.untried("validates a value that was cast")} : true)"
          "(#{[guard, "!value.nil?", *tests].join(" && ")})" if tests
        end

        def comparisons(kind, options, operand)
          operators = COMPARISONS.fetch(kind)
          return unless options.all? { |option, bound| operators.key?(option) && Integer === bound }

          options.map { |option, bound| "#{operand} #{operators[option]} #{bound}" }
        end
      end
    end
  end
end
