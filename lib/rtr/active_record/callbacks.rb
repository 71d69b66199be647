# frozen_string_literal: true

module RTR
  module ActiveRecord
    # Writes a model's chain of callbacks for one event as calls of StandIns::Chain.
    class Callbacks
      EVENTS = %i[validation validate save create update destroy touch initialize before_commit commit rollback].freeze
      CHAIN = "::#{StandIns::Chain}".freeze
      SOME = "#{Model::Literal::PRIMITIVES}.some?".freeze
      # Rails's own, which keep only its own books.
      IDLE = /\A(\w+_save_collection_association|_ensure_no_duplicate_errors|cant_modify_encrypted_attributes\w*)\z/
      ASSOCIATED = /\A(autosave|validate)_associated_records_for_(.+)/
      RENORMALIZE = :normalize_changed_in_place_attributes
      UNFOLLOWED = "#{Model::Literal::PRIMITIVES}.unsupported('runs a callback of Rails around another')".freeze
      private_constant :CHAIN, :SOME, :IDLE, :ASSOCIATED, :RENORMALIZE, :UNFOLLOWED

      def self.filter(callback) = callback.respond_to?(:raw_filter) ? callback.raw_filter : callback.filter

      # `part` tells apart two texts that are written for one event.
      def initialize(table, event, part = nil)
        @table = table
        @model = table.model
        @event = event
        @literal = Model::Literal.new([@model.name, event, *part].join(" "))
      end

      def chain = @model.__callbacks[@event].to_a.reject { |callback| idle?(Callbacks.filter(callback)) }

      # Whether any is the program's own.
      def programs? = chain.map { Callbacks.filter(_1) }.any? { |filter| !rails_own?(filter) }

      # It takes the context that `on:` asks about, and a block for the event itself.
      def model
        steps = chain.empty? ? "yield" : "chain = #{CHAIN}.new\n#{steps(chain)}\nchain.value"
        Model::StandIns.glue(steps, ["context"])
      end

      # One callback, if its conditions hold.
      def guarded(callback) = "(#{action(callback)} if #{conditions(callback)})"

      # The method or the block that it runs, if that is the program's.
      def code(filter)
        code = Symbol === filter ? method_for(filter) : (filter if Proc === filter)
        code unless code.nil? || rails_own?(filter)
      end

      private

      def steps((callback, *rest))
        return "chain.body { yield }" unless callback

        case callback.kind
        when :before then "#{before(callback)}\n#{steps(rest)}"
        when :after then "#{steps(rest)}\nchain.after { #{guarded(callback)} }"
        else around(callback, "rest#{rest.size}", steps(rest))
        end
      end

      def before(callback) = "chain.before { #{action(callback)} } if chain.going? && #{conditions(callback)}"

      def around(callback, variable, inside)
        "#{variable} = proc do\n#{inside}\nchain.value\nend\n" \
          "chain.going? && #{conditions(callback)} ? #{action(callback, variable)} : #{variable}.call"
      end

      def conditions(callback)
        tests = callback.instance_variable_get(:@if).map { |test| condition(test) } +
                callback.instance_variable_get(:@unless).map { |test| "!#{condition(test)}" }
        ["true", *tests].join(" && ")
      end

      def condition(test)
        case test
        when ::ActiveSupport::Callbacks::Conditionals::Value then "chain.value != false"
        when Proc then rails_own?(test) ? context_test(test) : block_call(test, nil)
        when Symbol then rails_own?(test) && !modelled?(test) ? SOME : "__send__(#{test.inspect})"
        else SOME
        end
      end

      def modelled?(name)
        @table.columns.key?(name.name.delete_suffix("?")) || name.match?(/\A(new_record|persisted)\?\z|change/) ||
          ActiveRecord.enum_method?(method_for(name))
      end

      def action(callback, rest = nil)
        filter = Callbacks.filter(callback)
        return own_action(filter, callback) if rails_own?(filter) && (Symbol === filter || Proc === filter)

        case filter
        when Symbol then "__send__(#{filter.inspect}#{", &#{rest}" if rest})"
        when Proc then block_call(filter, rest)
        when ::ActiveModel::Validator then Validators.new(@table, @literal).text(filter)
        else "#{@literal.of(filter)}.#{callback.send(:current_scopes).join("_")}(self#{", &#{rest}" if rest})"
        end
      end

      def block_call(block, rest)
        arguments = ["self", rest || "nil"].first(block.arity.clamp(0, 2))
        "instance_exec(#{[*arguments, "&#{@literal.name(block)}"].join(", ")})"
      end

      def own_action(filter, callback)
        return UNFOLLOWED if callback.kind == :around
        return renormalizing if filter == RENORMALIZE

        task, name = (filter.name.match(ASSOCIATED)&.captures if Symbol === filter)
        return associated(task, name) if task && !autosaves?(name)
        return "__send__(#{filter.inspect})" if Symbol === filter && !task

        "#{CHAIN}.reach_others(self, :#{callback.kind}_#{@event}, #{callback.kind == :before})"
      end

      def autosaves?(name) = @model._reflect_on_association(name.to_sym)&.options&.[](:autosave)

      def associated(task, name)
        "#{task == "autosave" ? "#{CHAIN}.save_associated" : "::#{StandIns::Validations}.associated"}(self, :#{name})"
      end

      def renormalizing
        "(#{@model.normalized_attributes.map { "(self[#{_1.inspect}] = self[#{_1.inspect}] if #{SOME}); " }.join}nil)"
      end

      # Rails makes a lambda of `on:`.
      def context_test(block)
        locals = block.binding
        held = ->(name) { locals.local_variable_get(name) if locals.local_variable_defined?(name) }
        options = Hash.try_convert(held.call(:options)).to_h
        contexts = held.call(:fire_on) || held.call(:context) || options[:on]
        is_test = VM::Bytecode.of(block)&.calls?(%i[validation_context transaction_include_any_action?])
        contexts && is_test && !options.key?(:except_on) ? "#{CHAIN}.on?(context, #{Array(contexts)})" : SOME
      end

      def method_for(name) = VM::Reflect.find_method(@model, name)&.then { |method| Guard.unwrap(method, @model) }

      def rails_own?(filter)
        case filter
        when Symbol then method_for(filter)&.then { |method| ActiveRecord.own?(method) }
        when Proc then ActiveRecord.own?(filter)
        else VM::Reflect.label(VM::Reflect.class_of(filter)).start_with?("ActiveRecord::", "ActiveModel::")
        end
      end

      def idle?(filter)
        Symbol === filter && rails_own?(filter) &&
          (filter.match?(IDLE) || (filter == RENORMALIZE && @model.normalized_attributes.empty?))
      end
    end
  end
end
