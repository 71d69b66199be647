# frozen_string_literal: true

module RTR
  class Replay
    # Makes the objects of a plan. Each is made empty first and then filled, so that they can refer to each other.
    class Builder
      ALLOCATE = Class.instance_method(:allocate)
      private_constant :ALLOCATE

      def initialize(plan)
        @plan = plan
        @objects = {}
        @as_planned = true
      end

      # False once an object has been made with other values than the plan has.
      def as_planned? = @as_planned

      def value(datum)
        return @plan.existing(datum) unless datum[:kind] == "built"

        @objects.fetch(datum[:index]) { build(datum[:index], @plan.blueprint(datum[:index])) }
      end

      private

      def values(data) = data.map { |datum| value(datum) }

      def fields(blueprint) = blueprint[:fields].to_h { |name, datum| [name.to_sym, value(datum)] }

      def build(index, blueprint)
        klass = @plan.class_of(blueprint)
        whole = whole(klass, blueprint)
        return @objects[index] = whole.first if whole

        object = @objects[index] = Class === klass ? ALLOCATE.bind_call(klass) : includer(klass)
        fill(object, blueprint[:contents])
        fields(blueprint).each { |name, value| VM::Reflect.on_object(object, :instance_variable_set, name, value) }
        object
      end

      # In a list of one, for an object that is made in one step.
      def whole(klass, blueprint)
        return [klass.new(*values(blueprint[:constructor]))] if blueprint[:constructor]
        return [script(blueprint[:contents])] if blueprint[:contents][:kind] == "script"
        return [native(blueprint)] if blueprint[:contents][:kind] == "native"

        Model.builder_for(klass)&.then { |adapter| [adapted(adapter, klass, fields(blueprint))] }
      end

      def native(blueprint)
        @as_planned &&= World::Natives.exact?(@plan.native_fields(blueprint))
        :public_send.to_proc.call(*@plan.native_recipe(blueprint))
      end

      def adapted(adapter, klass, fields)
        object = adapter[:object].call(klass, fields)
        @as_planned = false if adapter[:holds] && !adapter[:holds].call(object, fields)
        object
      end

      # With a declared method missing, a run would fail for a reason that is not the subject's.
      def includer(mod)
        declares = Ledger.along(mod).flat_map(&:subjects).any?(&:declared?)
        raise ArgumentError, "a bare includer lacks the module's declared methods" if declares

        VM::Reflect.on_module(mod, :extend_object, Object.new)
      end

      def script(contents)
        results = values(contents[:results])
        proc do |*arguments|
          contents[:deeds].each do |deed|
            target = deed[:target]
            (target[:datum] ? value(target[:datum]) : arguments[target[:position]]).public_send(deed[:name])
          end
          results.size > 1 ? results.shift : results.first
        end
      end

      def fill(object, contents)
        case contents[:kind]
        when "plain" then nil
        when "string" then core(String, object, :replace, contents[:text])
        when "array" then core(Array, object, :replace, values(contents[:items]))
        when "hash" then core(Hash, object, :replace, hash_of(contents))
        when "set" then core(::Set, object, :initialize, values(contents[:items]))
        when "range" then core(Range, object, :initialize, *ends(contents), contents[:exclusive])
        when "regexp" then core(Regexp, object, :initialize, contents[:source], contents[:options])
        when "struct" then fill_struct(object, values(contents[:values]))
        else raise ArgumentError, "an object of unknown contents cannot be built"
        end
      end

      def hash_of(contents) = Hash.new(value(contents[:default])).update(contents[:pairs].to_h { |pair| values(pair) })

      def ends(contents) = values(contents.values_at(:from, :to))

      def fill_struct(struct, items) = items.each_with_index { |item, index| core(Struct, struct, :[]=, index, item) }

      def core(...) = World::Values.core(...)
    end
  end
end
