# frozen_string_literal: true

require_relative "globals"
require_relative "inferred"
require_relative "local_zone"
require_relative "natives"

module RTR
  class World
    # Describes the objects that already exist, without running any of the program's code.
    class Values
      # The most elements, or bytes, that are worth describing.
      LARGEST = 10_000
      UNKNOWN = { kind: :unknown }.freeze
      BY_IDENTITY = { kind: :by_identity }.freeze
      FOREIGN_TEXT = { kind: :foreign_text }.freeze
      # Others, such as `$~` and `$!`, belong to a frame or a thread.
      GLOBAL = %r{\A\$[[:alpha:]_][[:word:]]+\z|\A\$[[:alpha:],;/0]\z}
      private_constant :LARGEST, :UNKNOWN, :BY_IDENTITY, :FOREIGN_TEXT, :GLOBAL

      def self.immediate?(value)
        case value
        when nil, true, false, Integer, Float, Rational, Symbol then true
        else false
        end
      end

      # Calls Ruby's own method, whatever a subclass has made of it.
      def self.core(base, object, name, ...) = base.instance_method(name).bind_call(object, ...)

      # Each lookup that found something, with the value.
      attr_reader :readings

      def initialize(world)
        @world = world
        @readings = []
      end

      def datum(value)
        case value
        when nil then { kind: :nil }
        when true, false then { kind: :bool, value: }
        when Integer then { kind: :integer, digits: value.to_s }
        when Float then { kind: :float, bits: [value].pack("G").unpack1("Q>") }
        when Rational then { kind: :rational, numerator: value.numerator.to_s, denominator: value.denominator.to_s }
        when Symbol then utf8?(value.name) ? { kind: :symbol, name: value } : { kind: :foreign_symbol }
        else { kind: :object, object: object(value) }
        end
      end

      def object(value)
        { id: @world.id(value), class: @world.id(class_of(value)), frozen: VM::Reflect.frozen?(value) }
      end

      def lookup(lookup)
        name = lookup[:name].to_sym
        boxed = case lookup[:kind]
                when "constant" then @world.constants.lexical(VM::Scope.fetch(lookup[:scope]), name)
                when "defined" then @world.constants.defined(VM::Scope.fetch(lookup[:scope]), name.name)
                when "member" then @world.constants.member(lookup[:within]&.then { @world.find(_1) } || Object, name)
                when "field_type", "result_type", "likely_type" then inferred(lookup, name)
                when "plain_global" then [Globals.plain?(name)]
                when "longest_skip" then [LocalZone.longest_skip]
                else variable(lookup, name)
                end
        boxed && read(lookup, boxed.first)
      end

      def contents(object)
        case (layout = Classes.layout(VM::Reflect.class_of(object)))
        when :plain, :module then { kind: :plain }
        when :exception then UNKNOWN
        else send(:"inside_#{layout}", object) || UNKNOWN
        end
      end

      private

      def inferred(lookup, name)
        inferred = Inferred.new(@world)
        mod = @world.find(lookup[:class])
        case lookup[:kind]
        when "field_type" then inferred.field(mod, name)
        when "result_type" then inferred.result(mod, name)
        else inferred.likely(mod, name.name, lookup[:call]&.to_sym, lookup[:argument]&.then { @world.find(_1) })
        end
      end

      def read(lookup, value) = datum(value).tap { @readings << [lookup, value] }

      def core(...) = Values.core(...)

      def data(values) = (values.map { |value| datum(value) } if values.size <= LARGEST)

      def class_of(value)
        return VM::Reflect.singleton(value) if Module === value

        actual = Native.class_of(value)
        nominal = VM::Reflect.class_of(value)
        return nominal if VM::Reflect.same?(actual, nominal)

        added = VM::Reflect.ancestors(actual).size - VM::Reflect.ancestors(nominal).size
        added == 1 && VM::Reflect.own_names(actual).empty? ? nominal : actual
      end

      def variable(lookup, name)
        case lookup[:kind]
        when "variable_holder" then variable_holder(VM::Scope.fetch(lookup[:scope]).variable_holder, name)
        when "global" then global(name)
        when "thread" then [Thread.current[name]]
        when "field" then field(@world.find(lookup[:object]), name)
        when "captured" then captured(@world.find(lookup[:closure]).binding, name)
        end
      end

      # Ruby raises where two ancestors have one, and at the top level.
      def variable_holder(inner, name)
        return if inner.nil? || VM::Reflect.same?(inner, Object)

        holders = VM::Reflect.ancestors(inner).select { |mod| own_class_variable?(mod, name) }
        return holders if holders.size == 1

        [inner] if holders.empty? && VM::Descendants.of(inner, 0).empty?
      end

      def own_class_variable?(mod, name) = VM::Reflect.on_module(mod, :class_variables, false).include?(name)

      def global(name)
        VM::Scope.new([]).evaluate("[(#{name} if defined?(#{name}))]", __FILE__, __LINE__) if name.match?(GLOBAL)
      end

      def field(object, name)
        return ([Native.slot(object, name)] if VM::Reflect.field?(object, name)) unless name.start_with?("@@")

        [VM::Reflect.on_module(object, :class_variable_get, name)] if own_class_variable?(object, name)
      end

      def captured(binding, name) = ([binding.local_variable_get(name)] if binding.local_variables.include?(name))

      def inside_native(object)
        Natives.fields(object)&.then { |fields| { kind: :native, fields: fields.map { |name, it| [name, datum(it)] } } }
      end

      def inside_string(string)
        text = String.new(string)
        return FOREIGN_TEXT unless utf8?(text)

        { kind: :string, text: } if text.bytesize <= LARGEST
      end

      def utf8?(text) = text.ascii_only? || (text.encoding == Encoding::UTF_8 && text.valid_encoding?)

      def inside_array(array) = data(Array.new(array))&.then { |items| { kind: :array, items: } }

      def inside_hash(hash)
        return BY_IDENTITY if core(Hash, hash, :compare_by_identity?)
        return if core(Hash, hash, :default_proc)

        pairs = data(core(Hash, hash, :flatten))&.each_slice(2)&.to_a
        pairs && { kind: :hash, pairs:, default: datum(core(Hash, hash, :default)) }
      end

      def inside_set(set)
        return BY_IDENTITY if core(::Set, set, :compare_by_identity?)

        data(core(::Set, set, :to_a))&.then { |items| { kind: :set, items: } }
      end

      def inside_range(range)
        { kind: :range, from: datum(core(Range, range, :begin)), to: datum(core(Range, range, :end)),
          exclusive: core(Range, range, :exclude_end?) }
      end

      def inside_regexp(regexp)
        return if core(Regexp, regexp, :fixed_encoding?) && core(Regexp, regexp, :encoding) != Encoding::UTF_8

        source = inside_string(core(Regexp, regexp, :source))&.[](:text)
        source && { kind: :regexp, source:, options: core(Regexp, regexp, :options) }
      end

      def inside_struct(struct) = data(core(Struct, struct, :to_a))&.then { |values| { kind: :struct, values: } }

      def inside_proc(block)
        return if Check::CheckedProc === block

        code = Code.of_block(block, @world)
        { kind: :proc, code:, receiver: datum(block.binding.receiver), lambda: block.lambda? }
      rescue VM::Sources::Unreadable
        nil
      end
    end
  end
end
