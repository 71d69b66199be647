# frozen_string_literal: true

module RTR
  module ActiveRecord
    # A model's callbacks and validations, as the Ruby that a new record would run.
    class Callbacks
      EVENTS = %i[validation validate save create update].freeze
      # Rails's own, which do nothing for a record that has no parents and no children.
      IDLE = /associat|duplicate_errors/
      RAILS = %w[ActiveRecord:: ActiveModel:: ActiveSupport::].freeze
      private_constant :EVENTS, :IDLE, :RAILS

      def initialize(table)
        @table = table
        @model = table.model
      end

      # `kind` is :before or :after. Rails keeps the callbacks of the second kind in reverse.
      def text(event, kind)
        chain = chain(event).each_with_index.reject { |callback, _| idle?(filter(callback)) }
        return Queries.untried("runs a callback around another") if chain.any? { |it, _| it.kind == :around }

        chosen = chain.select { |callback, _| callback.kind == kind }
        (kind == :after ? chosen.reverse : chosen).map { |callback, at| step(callback, "#{event}_#{at}") }.join("\n")
      end

      # The callback block that the Ruby from `text` refers to by this name.
      def block(name)
        event, position, part = name.split("_")
        parts(chain(event.to_sym).fetch(position.to_i)).fetch(part.to_i)
      end

      # Whether a callback, or one of the model's methods that it reaches, calls a method with one of these names.
      # The program's own callback objects and validators are not read, so they may.
      def call?(names)
        reached = EVENTS.flat_map { |event| chain(event).flat_map { |callback| parts(callback) } }
        return true if reached.any? { |part| foreign?(part) }

        reached.each { |part| reached.concat(called_by(part) - reached) }.intersect?(names)
      end

      def around? = EVENTS.any? { |event| chain(event).any? { _1.kind == :around && !idle?(filter(_1)) } }

      def after_commit? = %i[commit before_commit rollback].any? { |event| chain(event).any? }

      private

      def chain(event) = @model.__callbacks[event].to_a

      def filter(callback) = callback.respond_to?(:raw_filter) ? callback.raw_filter : callback.filter

      def conditions(callback, sense) = callback.instance_variable_get(:"@#{sense}")

      def parts(callback) = [filter(callback), *conditions(callback, :if), *conditions(callback, :unless)]

      def method_for(name) = VM::Reflect.find_method(@model, name)&.then { |method| Guard.unwrap(method, @model) }

      def idle?(part) = Symbol === part && part.match?(IDLE) && method_for(part)&.then { ActiveRecord.own?(_1) }

      def foreign?(part)
        !(Symbol === part || Proc === part || VM::Reflect.label(VM::Reflect.class_of(part)).start_with?(*RAILS))
      end

      def called_by(part)
        code = Symbol === part ? method_for(part) : (part if Proc === part)
        code && !ActiveRecord.own?(code) ? VM::Bytecode.of(code)&.called.to_a : []
      end

      def step(callback, name)
        action, *tests = parts(callback).each_with_index.map { |part, index| call(part, "#{name}_#{index}") }
        wanted = conditions(callback, :if).size
        tests = tests.each_with_index.map { |test, index| index < wanted ? "(#{test})" : "!(#{test})" }
        "if #{["true", *tests].join(" && ")}\n#{action}\nend"
      end

      def call(part, name)
        case part
        when Symbol then "__send__(#{part.inspect})"
        when Proc then ActiveRecord.own?(part) ? context_test(part) : block_call(part, name)
        when ::ActiveSupport::Callbacks::Conditionals::Value then "true"
        else Validations.text(part, @table) || Queries.untried("runs a #{VM::Reflect.class_of(part)}")
        end
      end

      def block_call(block, name)
        return Queries.untried("runs a callback that takes several arguments") unless [0, 1].include?(block.arity)

        "__rtr_callback_#{name}#{"(self)" if block.arity == 1}"
      end

      # Rails makes a lambda of `on:`.
      def context_test(block)
        locals = block.binding
        options = locals.local_variable_get(:options) if locals.local_variable_defined?(:options)
        contexts = locals.local_variable_defined?(:context) ? locals.local_variable_get(:context) : options&.[](:on)
        is_test = contexts && VM::Bytecode.of(block)&.calls?([:validation_context]) && !options&.key?(:except_on)
        is_test ? Array(contexts).include?(:create).to_s : Queries.untried("runs a callback of Active Record's own")
      end
    end
  end
end
