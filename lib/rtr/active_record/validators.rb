# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Writes the call of a validator. Most are copied and read as they are, the program's own among them.
    class Validators
      VALIDATIONS = "::#{StandIns::Validations}".freeze
      KIND = /\AActive(Record|Model)::Validations::(\w+)Validator\z/
      MESSAGES = %i[message too_long too_short wrong_length].freeze
      # The chain has dealt with the conditions, and a message is worded only when it is asked for.
      UNREAD = (%i[if unless on except_on] + MESSAGES).freeze
      private_constant :VALIDATIONS, :KIND, :MESSAGES, :UNREAD

      def initialize(table, literal)
        @table = table
        @model = table.model
        @literal = literal
      end

      def text(validator)
        library, kind = VM::Reflect.label(VM::Reflect.class_of(validator)).match(KIND)&.captures
        return "#{@literal.of(validator)}.validate(self)" unless kind

        is_readable = library == "Model" && kind != "Numericality"
        "(#{is_readable ? as_it_is(kind, validator) : steps(kind, validator).join("; ")})"
      end

      # Runs the blocks that word the messages, as Rails does only when one is asked for.
      def wording
        blocks = @model.validators.flat_map { |validator| validator.options.slice(*MESSAGES).values.grep(Proc) }
        Model::StandIns.glue(blocks.map { "#{VALIDATIONS}.word(self, #{@literal.name(_1)})" }.join("\n"))
      end

      private

      def steps(kind, validator)
        strict = validator.options[:strict]&.then { Class === _1 ? _1 : ::ActiveModel::StrictValidationFailed }
        [*validator.attributes.map { |name| step(kind, name, validator) },
         *("#{Model::Literal::PRIMITIVES}.may_raise(#{@literal.of(strict)}, 'a validation')" if strict)]
      end

      # What an enum with `validate:` holds that is none of its names may be anything, which would be costly to follow.
      def enum_name(validator)
        column = @table.columns[validator.attributes[0].to_s] if validator.attributes.one?
        options = validator.options.except(*UNREAD)
        return unless column&.lenient? && options.except(:allow_nil) == { in: column.names }
        return unless @table.as_rails_has?(column.name.to_sym) && validates_by_reader?

        "#{VALIDATIONS}.enum_name(self, #{column.field.inspect}, #{column.names.size}, #{options[:allow_nil].present?})"
      end

      def validates_by_reader? = @model.instance_method(:read_attribute_for_validation).original_name == :send

      def as_it_is(kind, validator)
        (enum_name(validator) if kind == "Inclusion") ||
          "#{"__rtr_assumed_options; " if changeable?(validator)}#{copy(validator, validator.class)}.validate(self)"
      end

      # The program may hold a list of which the proof has a copy.
      def changeable?(validator) = validator.options.except(*UNREAD).values.grep(Enumerable).any? { !_1.frozen? }

      def copy(validator, klass, **changes)
        fields = VM::Reflect.fields(validator).slice(:@attributes, :@options)
        @literal.instance(klass, fields.merge(:@options => validator.options.except(*UNREAD), **changes))
      end

      # Active Record's own differ from Active Model's only for an association, whose records may be about to go.
      def step(kind, name, validator)
        case kind
        when "Numericality" then numericality(name, validator.options.except(*UNREAD))
        when "Presence", "Absence", "Length"
          plain = "#{copy(validator, validator.class.superclass, "@attributes": [name])}.validate(self)"
          association = @model._reflect_on_association(name)
          return plain unless association

          kind == "Presence" ? "#{plain}; #{doubt if association.options[:autosave]}" : doubt
        when "Uniqueness" then uniqueness(name, validator.options)
        else "::#{StandIns::Chain}.reach_others(self, :validates_#{kind.downcase}, false)"
        end
      end

      def uniqueness(name, options)
        scope = options[:conditions]&.then do |body|
          "::#{StandIns::Associations}.scope(self, self.class, #{@literal.name(body)}, #{body.arity != 0})"
        end
        [*scope, "#{VALIDATIONS}.uniqueness(self, #{name.inspect})"].join("; ")
      end

      def doubt = "#{VALIDATIONS}.doubt(self)"

      # It reads the value from before the cast, through methods that the program may have replaced.
      def numericality(name, options)
        column = @table.columns[name.to_s]
        readers = [name, :read_attribute, :"#{name}_before_type_cast", :"#{name}_came_from_user?"]
        return doubt unless %i[integer float decimal].include?(column&.kind) && @table.as_rails_has?(*readers)
        return doubt if options[:strict] || column.type.normalizers.any? || inexact?(column, options)

        "#{VALIDATIONS}.numericality(self, #{name.inspect}, #{column.kind == :integer}, #{@literal.of(options)})"
      end

      # Rails rounds a Float to 15 digits, which keeps its sign but may carry it across any other bound.
      # It also rounds a bound to the column's scale.
      def inexact?(column, options)
        bounds = options.except(:allow_nil, :allow_blank, :only_integer).values
        scale = column.type.type.scale
        return true if scale && bounds.grep(BigDecimal).any? { |bound| bound.round(scale) != bound }

        bounds.any?(Float) || (column.kind == :float && !bounds.all?(0))
      end
    end
  end
end
