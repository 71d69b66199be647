# frozen_string_literal: true

module RTR
  class Secrets
    # The text in what a verification read from constants and variables, and the Ruby that reads each piece of it.
    class Readings
      MOST_OBJECTS = 20_000
      DEEPEST = 8
      # Anything shorter is a secret only if a store has just that.
      SHORTEST = 6
      READS_A_STORE = /\b(?:ENV|credentials|secrets)\b/
      private_constant :MOST_OBJECTS, :DEEPEST, :SHORTEST, :READS_A_STORE

      def self.text(value) = (String === value ? String.new(value) : value.to_s.dup).force_encoding("UTF-8").scrub

      # The classes and modules whose own variables were read.
      attr_reader :holders

      def initialize(readings, stores)
        @holders = []
        @stores = stores
        @names = {}.compare_by_identity
        @files = Hash.new { |files, path| files[path] = File.file?(path) ? File.binread(path) : "" }
        @lines = {}
        @queue = readings.filter_map { |lookup, value| root(lookup, value) }
      end

      def secrets
        found = []
        @queue.each do |value, name, place, depth|
          found << secret(value, name, *place)
          # What the engine has looked into is followed however far down it is.
          next unless (depth < DEEPEST && @queue.size < MOST_OBJECTS) || VM::Ids.known(value)

          parts(value).each { |part, step| reach(part, "#{name}#{step}", place, depth + 1) }
        end
        found.compact
      end

      private

      def root(lookup, value)
        return if nil.equal?(value)

        name, place = origin(lookup, lookup[:name].to_sym, value)
        [value, @names[value] ||= name, place, 0] if name
      rescue VM::Ids::Gone
        nil
      end

      # The Ruby that reads it, and the place that set it, if that is known.
      def origin(lookup, name, value)
        case lookup[:kind]
        when "constant" then constant(VM::Scope.fetch(lookup[:scope]).holder_of(name), name, value)
        when "member" then constant(lookup[:within] ? VM::Ids.fetch(lookup[:within]) : Object, name, value)
        when "field" then VM::Ids.fetch(lookup[:object]).then { |object| "#{name_of(object)}#{reader(object, name)}" }
        when "thread" then "Thread.current[#{name.inspect}]"
        when "global" then name.name
        when "captured" then name_in_store(value) || name.name
        end
      end

      def name_in_store(value) = (@stores.find { |secret| secret.text == value }&.name if String === value)

      # It has no holder if it has been removed since, and what an adapter has named is no constant.
      def constant(holder, name, value)
        return name.name if holder.nil? || Model::Primitives.equal?(holder)

        label = Replay::Names.path(name.name, value) || "#{VM::Reflect.label(holder)}::#{name}"
        [Replay::Names.path(label, value) || label, VM::Reflect.on_module(holder, :const_source_location, name)]
      end

      def name_of(object)
        return @names[object] || "self" unless Module === object

        holders << object unless holders.any? { |known| known.equal?(object) }
        Replay::Names.of(object) || "self"
      end

      def reader(object, field)
        return ".class_variable_get(#{field.inspect})" if field.start_with?("@@")

        name = field.name.delete_prefix("@").to_sym
        method = VM::Reflect.find_method(Native.class_of(object), name)&.then { |found| Guard.unwrap(found) }
        is_reader = method && Native.method_kind(method) == :reader && method.original_name == name &&
                    VM::Reflect.visibility(Native.class_of(object), name) == :public
        is_reader ? ".#{name}" : ".instance_variable_get(#{field.inspect})"
      end

      def reach(value, name, place, depth)
        @queue << [value, @names[value] = name, place, depth] unless @names.key?(value)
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

      def secret(value, name, file = nil, line = nil)
        return unless [String, Symbol, Integer, Float].any? { |kind| kind === value }

        text = Readings.text(value)
        stored = stored?(text) || reads_a_store?(file, line)
        return unless String === value ? stored || text.size >= SHORTEST : stored && text.size >= 4

        Secret.new(text, name, stored) unless file && @files[file].include?(text.b)
      end

      def reads_a_store?(file, line)
        file && (@lines[file] ||= @files[file].lines)[line - 1]&.match?(READS_A_STORE)
      end

      def stored?(text)
        return !text.empty? && @stores.any? { |secret| secret.text == text } if text.size < SHORTEST

        @stores.any? { |it| it.text.include?(text) || (it.text.size >= SHORTEST && text.include?(it.text)) }
      end
    end
  end
end
