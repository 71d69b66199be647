# frozen_string_literal: true

module RTR
  class Replay
    # The Ruby that makes a plan's objects: one expression where that will do, and otherwise a variable.
    class Recipe
      # The kinds of contents that have a literal, which gives an instance of no subclass.
      CORE = %w[String Array Hash Set Range Regexp].to_h { |name| [name.downcase, name] }.freeze
      private_constant :CORE

      # No line could make the object, or a run on it would fail for a reason that is not the subject's.
      class Impossible < StandardError; end

      # What must run before the expressions that were given out.
      attr_reader :statements

      def initialize(plan)
        @plan = plan
        @statements = []
        @variables = {}
        @names = ["proc", "given", *Guard::Shape::RESERVED.map(&:name)]
      end

      def expression(datum)
        return Literal.existing(@plan.existing(datum), @plan.world) unless datum[:kind] == "built"

        @variables[datum[:index]] || make(datum[:index], @plan.blueprint(datum[:index]))
      end

      def receiver(datum) = Literal.receiver(expression(datum))

      # A line that gives the object, and the fields that it was to have.
      def with_fields(index)
        fields = @plan.blueprint(index)[:fields].map { |field, it| Literal.pair(field.to_sym.inspect, expression(it)) }
        pair = "[#{expression({ kind: "built", index: })}, { #{fields.join(", ")} }]"
        [*statements, pair].join("; ")
      end

      private

      def expressions(data) = data.map { |datum| expression(datum) }

      def make(index, blueprint)
        klass = @plan.class_of(blueprint)
        made = constructed(klass, blueprint)
        return named_if_shared(index, klass, made) if made

        contents = blueprint[:contents]
        whole = literal(klass, contents) unless @plan.cyclic?(index)
        return named_if_shared(index, klass, whole) if whole && blueprint[:fields].empty?

        variable = name(index, klass, whole || empty(klass))
        fill(variable, klass, contents) unless whole
        blueprint[:fields].each { |field, datum| statements << assignment(variable, klass, field, expression(datum)) }
        variable
      end

      def constructed(klass, blueprint)
        given = blueprint[:constructor]
        return construction(klass, expressions(given)) if given
        return native(*@plan.native_recipe(blueprint)) if blueprint[:contents][:kind] == "native"

        adapter = Model.builder_for(klass)
        adapter && adapter[:ruby].call(klass, blueprint[:fields].to_h { |field, it| [field.to_sym, expression(it)] })
      end

      def construction(klass, given)
        return Literal.blank(klass) if Literal.singleton?(klass)

        holder = VM::Reflect.singleton(klass)
        name, *list = open?(holder, :new) ? ["new", *given] : [Literal.sender(holder), ":new", *given]
        "#{Literal.mod(klass)}.#{name}#{"(#{list.join(", ")})" unless list.empty?}"
      end

      def open?(klass, name) = VM::Reflect.visibility(klass, name) == :public

      def native(receiver, name, argument)
        return "#{name}(#{argument.dump})" if receiver.equal?(Kernel)

        "#{Literal.mod(receiver)}.#{name}(#{Literal.existing(argument, @plan.world)})"
      end

      def named_if_shared(index, klass, text) = @plan.uses(index) > 1 ? name(index, klass, text) : text

      def name(index, klass, text)
        variable = fresh(Literal.variable(klass))
        statements << "#{variable} = #{text}"
        @variables[index] = variable
      end

      def fresh(word)
        candidates = (1..).lazy.map { |count| count == 1 ? word : "#{word}#{count}" }
        candidates.find { |name| !@names.include?(name) }.tap { |name| @names << name }
      end

      # Nil if the object has to be made empty and then filled.
      def literal(klass, contents)
        kind = contents[:kind]
        return if CORE.key?(kind) && CORE[kind] != VM::Reflect.label(klass)

        case kind
        when "string", "array", "hash" then collection(contents)
        when "set" then "Set[#{expressions(contents[:items]).join(", ")}]"
        when "range" then range(contents)
        when "regexp" then "Regexp.new(#{pattern(contents).join(", ")})"
        when "struct" then struct(klass, contents[:values])
        when "script" then script(contents[:actions], expressions(contents[:results]))
        else plain(klass, kind)
        end
      end

      def plain(klass, kind)
        raise Impossible, "its contents are not known" unless kind == "plain"
        if !(Class === klass) && Ledger.along(klass).flat_map(&:subjects).any?(&:declared?)
          raise Impossible, "a bare includer lacks the module's declared methods"
        end

        Literal.blank(klass)
      end

      def pattern(contents) = [Literal.string(contents[:source]), contents[:options]]

      def collection(contents)
        return Literal.string(contents[:text]) if contents[:kind] == "string"
        return "[#{expressions(contents[:items]).join(", ")}]" if contents[:kind] == "array"

        pairs = contents[:pairs].map { |pair| Literal.pair(*expressions(pair)) }
        text = pairs.empty? ? "{}" : "{ #{pairs.join(", ")} }"
        contents[:default][:kind] == "nil" ? text : "Hash.new(#{expression(contents[:default])}).update(#{text})"
      end

      def range(contents) = "(#{expressions(contents.values_at(:from, :to)).join(contents[:exclusive] ? "..." : "..")})"

      def struct(klass, data)
        return unless Literal.untouched?(klass, Struct)

        values = expressions(data)
        if World::Classes.keyword_init?(klass)
          values = World::Classes.members(klass).zip(values).map { |name, value| Literal.pair(name.inspect, value) }
        end
        "#{Literal.mod(klass)}.new(#{values.join(", ")})"
      end

      def script(actions, results)
        calls = actions.map do |action|
          target = action[:target][:datum]
          "#{target ? receiver(target) : "given"}.#{action[:name]}; "
        end
        parameters = "|given| " if actions.any? { |action| action[:target][:position] }
        "proc { #{parameters}#{calls.join}#{next_result(results)} }"
      end

      def next_result(results)
        return results.first || "nil" if results.uniq.size <= 1

        list = fresh("results")
        statements << "#{list} = [#{results.join(", ")}]"
        "#{list}.size > 1 ? #{list}.shift : #{list}.first"
      end

      def empty(klass) = { Array => "[]", Hash => "{}" }.compare_by_identity[klass] || Literal.blank(klass)

      def fill(variable, klass, contents)
        return plain(klass, "plain") if contents[:kind] == "plain"

        fillings(contents).each { |call| statements << Literal.core_call(variable, klass, *call) }
      end

      # The calls that give an empty object its contents, each after the class that defines its method.
      def fillings(contents)
        case (kind = contents[:kind])
        when "set" then [[::Set, :initialize, "[#{expressions(contents[:items]).join(", ")}]"]]
        when "range" then [[Range, :initialize, *expressions(contents.values_at(:from, :to)), contents[:exclusive]]]
        when "regexp" then [[Regexp, :initialize, *pattern(contents)]]
        when "struct" then expressions(contents[:values]).each_with_index.map { |text, at| [Struct, :[]=, at, text] }
        when "string", "array", "hash" then [[Object.const_get(CORE[kind]), :replace, collection(contents)]]
        else raise Impossible, "it holds itself"
        end
      end

      def assignment(variable, klass, field, value)
        name = :"#{field.delete_prefix("@")}="
        writer = VM::Reflect.find_method(klass, name) if open?(klass, name)
        simple = writer && Native.method_kind(writer) == :writer && writer.original_name == name
        return "#{variable}.#{name.name.chop} = #{value}" if simple

        holder = Class === klass ? klass : Object
        Literal.core_call(variable, holder, Kernel, :instance_variable_set, ":#{field}", value)
      end
    end
  end
end
