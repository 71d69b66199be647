# frozen_string_literal: true

module RTR
  class Model
    # Writes a framework's declarations, such as a validator with its options, as Ruby that makes a copy in a proof.
    #
    # A copy is spared by code that is not followed, and its text tells the cache when the declaration has changed.
    # What cannot be copied, such as a block, is named instead.
    class Literal
      PRIMITIVES = "::RTR::Model::Primitives"
      DEEPEST = 5
      LARGEST = 200
      FRAMEWORK = /\A(Active(Model|Record|Support)|RTR)::/
      private_constant :DEEPEST, :LARGEST, :FRAMEWORK

      @named = {}

      class << self
        def name_object(name, object) = @named[name.to_sym] = VM::Ids.of(object)

        # The object in a list, if it is still there.
        def named(name)
          @named[name]&.then { |id| [VM::Ids.fetch(id)] }
        rescue VM::Ids::Gone
          nil
        end
      end

      # The names that it gives begin with `place`, which must be the same in each process.
      def initialize(place)
        @place = place
        @count = 0
      end

      def of(value, depth = 0)
        return name(value) if depth > DEEPEST

        case value
        when nil, true, false, Integer, Symbol, Regexp then value.inspect
        when Float then value.finite? ? value.inspect : "(#{(value <=> 0).to_i}.0 / 0)"
        when Module then name(value, VM::Reflect.on_module(value, :name))
        else collection(value, depth + 1) || object(value, depth + 1) || name(value)
        end
      end

      # An instance of the class with these instance variables.
      def instance(klass, fields, depth = 0)
        variable = "made#{@count += 1}"
        writes = fields.map { |field, value| "#{PRIMITIVES}.set(#{variable}, #{field.inspect}, #{of(value, depth)}); " }
        "(#{variable} = #{PRIMITIVES}.make(#{of(klass)}); #{writes.join}#{variable})"
      end

      def name(object, label = nil)
        label ||= "#{@place} #{@count += 1}"
        Literal.name_object(label, object)
        "#{PRIMITIVES}.declared(#{label.to_sym.inspect})"
      end

      private

      def collection(value, depth)
        case VM::Reflect.label(VM::Reflect.class_of(value))
        when "String" then "::String.new(#{value.dump})" if value.ascii_only? || value.encoding == Encoding::UTF_8
        when "BigDecimal" then "::Kernel.BigDecimal(#{value.to_s.dump})"
        when "Range" then "(#{of(value.begin, depth)}#{value.exclude_end? ? "..." : ".."}#{of(value.end, depth)})"
        when "Array" then "[#{value.map { of(_1, depth) }.join(", ")}]" if value.size <= LARGEST
        when "Hash" then table(value, depth)
        end
      end

      def table(hash, depth)
        return if hash.size > LARGEST || hash.default_proc || !hash.default.nil? || hash.compare_by_identity?

        "{ #{hash.map { |key, value| "#{of(key, depth)} => #{of(value, depth)}" }.join(", ")} }"
      end

      def object(value, depth)
        klass = Native.class_of(value)
        return unless World::Classes.layout(klass) == :plain && !VM::Reflect.singleton?(klass) && klass.name

        instance(klass, VM::Reflect.fields(value), depth) unless klass.equal?(Object) || changing?(klass, value)
      end

      # A copy would forget what one call leaves for the next. The frameworks' own classes keep only memos.
      def changing?(klass, value)
        used = own_code(klass)
        held = VM::Reflect.fields(value).slice(*used.flat_map(&:fields)).values
        used.any? { _1.assigned_fields.any? } || held.any? { |item| (Array === item || Hash === item) && !item.frozen? }
      end

      def own_code(klass)
        klass.ancestors.take_while { |mod| !mod.equal?(Object) && !mod.name&.match?(FRAMEWORK) }.flat_map do |mod|
          names = VM::Reflect.own_names(mod) - [:initialize]
          names.filter_map { |name| VM::Reflect.own_method(mod, name)&.then { VM::Bytecode.of(_1) } }
        end
      end
    end
  end
end
