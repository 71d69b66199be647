# frozen_string_literal: true

module RTR
  class Secrets
    # The text in what a verification read from constants and variables, and the Ruby that reads each piece of it.
    class Readings
      MOST_OBJECTS = 20_000
      DEEPEST = 4
      # Anything shorter is a secret only if a store has just that.
      SHORTEST = 6
      private_constant :MOST_OBJECTS, :DEEPEST, :SHORTEST

      def self.text(value) = (String === value ? String.new(value) : value.to_s.dup).force_encoding("UTF-8").scrub

      def initialize(readings, stores)
        @stored = stores.map(&:text)
        @names = {}.compare_by_identity
        @files = Hash.new { |files, path| files[path] = File.file?(path) ? File.binread(path) : "" }
        @queue = readings.filter_map { |lookup, value| root(lookup, value) }
      end

      def secrets
        found = []
        @queue.each do |value, name, file, depth|
          found << secret(value, name, file)
          parts(value).each { |part, step| reach(part, "#{name}#{step}", file, depth + 1) } if depth < DEEPEST
        end
        found.compact
      end

      private

      def root(lookup, value)
        name, file = origin(lookup, lookup[:name].to_sym, value)
        [value, @names[value] ||= name, file, 0] if name
      rescue VM::Ids::Gone
        nil
      end

      # The Ruby that reads it, and the file that set it, if that is known.
      def origin(lookup, name, value)
        case lookup[:kind]
        when "constant" then constant(VM::Scope.fetch(lookup[:scope]).holder_of(name), name, value)
        when "member" then constant(lookup[:within] ? VM::Ids.fetch(lookup[:within]) : Object, name, value)
        when "class_variable"
          "#{name_of(VM::Scope.fetch(lookup[:scope]).variable_holder)}.class_variable_get(#{name.inspect})"
        when "field" then VM::Ids.fetch(lookup[:object]).then { |object| "#{name_of(object)}#{reader(object, name)}" }
        when "thread" then "Thread.current[#{name.inspect}]"
        when "global", "captured" then name.name
        end
      end

      def constant(holder, name, value)
        label = Replay::Names.path(name.name, value) || "#{VM::Reflect.label(holder)}::#{name}"
        [Replay::Names.path(label, value) || label, VM::Reflect.on_module(holder, :const_source_location, name)&.first]
      end

      def name_of(object) = (Module === object ? Replay::Names.of(object) : @names[object]) || "self"

      def reader(object, field)
        name = field.name.delete_prefix("@").to_sym
        method = VM::Reflect.find_method(Native.class_of(object), name)&.then { |found| Guard.unwrap(found) }
        is_reader = method && Native.method_kind(method) == :reader && method.original_name == name &&
                    VM::Reflect.visibility(Native.class_of(object), name) == :public
        is_reader ? ".#{name}" : ".instance_variable_get(#{field.inspect})"
      end

      def reach(value, name, file, depth)
        @queue << [value, @names[value] = name, file, depth] unless @names.key?(value) || @queue.size >= MOST_OBJECTS
      end

      def parts(value)
        case value
        when Array then numbered(Array.new(value), "")
        when Hash then pairs(World::Values.core(Hash, value, :to_a))
        when Struct then numbered(World::Values.core(Struct, value, :to_a), "")
        when Regexp then [[World::Values.core(Regexp, value, :source), ".source"]]
        when Module, String, Symbol, Numeric then []
        else inside(value)
        end
      end

      def inside(object)
        if World::Classes.set?(Native.class_of(object))
          return numbered(World::Values.core(::Set, object, :to_a),
                          ".to_a")
        end

        VM::Reflect.fields(object).map { |field, part| [part, reader(object, field)] }
      end

      def numbered(items, step) = items.each_with_index.map { |item, index| [item, "#{step}[#{index}]"] }

      # A key that is no Symbol may be a secret itself.
      def pairs(pairs)
        pairs.each_with_index.flat_map do |(key, item), index|
          [[key, ".keys[#{index}]"], [item, Symbol === key ? "[#{key.inspect}]" : ".values[#{index}]"]]
        end
      end

      def secret(value, name, file)
        return unless String === value || Symbol === value || Integer === value

        text = Readings.text(value)
        stored = stored?(text)
        return unless String === value ? stored || text.size >= SHORTEST : stored && text.size >= 4

        Secret.new(text, name, stored) unless file && @files[file].include?(text.b)
      end

      def stored?(text)
        return !text.empty? && @stored.include?(text) if text.size < SHORTEST

        @stored.any? { |value| value.include?(text) || (value.size >= SHORTEST && text.include?(value)) }
      end
    end
  end
end
