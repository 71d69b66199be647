# frozen_string_literal: true

require_relative "rails"
require_relative "records"

module RTR
  module Observer
    # Says how each value that a test passes could be made again: as a literal, or by the calls that the test made.
    #
    # The answer is a tree: `[:code, ruby]`, `[:array, *trees]`, `[:set, *trees]`, `[:hash, *pairs]`, `[:range, *ends]`,
    # `[:send, receiver, message]` or `[:after, tree, *messages]`. A message is `[name, trees, keywords, has_block]`.
    # In a record's there may also be `[:row, serial]`, `[:choice, *rubies]` and `[:fixed, tree]`.
    class Origins
      MOST_OBJECTS = 200
      MOST_STEPS = 8
      MOST_ITEMS = 40
      MOST_PARTS = 300
      LONGEST_TEXT = 4000
      DEEPEST = 6
      NEAREST = 6
      HASHES = %w[Hash ActiveSupport::HashWithIndifferentAccess].freeze
      private_constant :MOST_OBJECTS, :MOST_STEPS, :MOST_ITEMS, :MOST_PARTS, :LONGEST_TEXT, :DEEPEST, :NEAREST, :HASHES

      attr_reader :records

      def initialize(project, journal)
        @project = project
        @records = Records.new(project, journal) { |value| known(value) }
        @trees = {}.compare_by_identity
      end

      # The block gives the tree of an object whose origin is not known.
      def tree(value, depth = 0, &)
        klass = Call.class_of(value)
        code = literal(value, klass)
        return [:code, code] if code
        return yield(value) if depth > DEEPEST

        of = ->(part) { tree(part, depth + 1, &) }
        return records.tree(value) if Rails.record?(value) && @project.name_of(klass)

        @trees[value] || composite(value, klass, &of) || held(value) || blank(value, klass) || yield(value)
      end

      def made(object, tree)
        klass = Call.class_of(object)
        return object.first(3).each_with_index { |item, at| made(item, element(tree, at)) } if flat?(object, klass)
        return if klass.equal?(Array) || klass.equal?(Hash) || @trees.key?(object) || literal(object, klass)
        return if large?(tree)

        @trees.shift if @trees.size >= MOST_OBJECTS
        @trees[object] = tree
      end

      # A call may have changed its receiver.
      def sent(object, tree, message)
        return if tree.first == :code || (tree.first == :after && (tree.size > MOST_STEPS + 1 || tree.last == message))

        @trees.delete(object)
        made(object, tree.first == :after ? [*tree, message] : [:after, tree, message])
      end

      private

      def known(value) = tree(value) { return nil }

      # A tree that has one object twice over doubles at each step, so this stops counting.
      def large?(tree)
        parts = [tree]
        parts.any? do |part|
          parts.concat((Hash === part ? part.values : part).grep(Enumerable)).size > MOST_PARTS
        end
      end

      def flat?(object, klass) = klass.equal?(Array) && object.first(3).none?(Array)

      def element(tree, index) = [:send, tree, [:[], [[:code, index.to_s]], {}, false]]

      def literal(value, klass)
        return @project.name_of(value) if Module === value

        case @project.name_of(klass)
        when "NilClass", "TrueClass", "FalseClass", "Integer", "Symbol", "Regexp" then value.inspect
        when "Float" then value.finite? ? value.inspect : "(#{(value <=> 0).to_i} / 0.0)"
        when "String" then text(value)
        else library_literal(value, @project.name_of(klass))
        end
      end

      def library_literal(value, name)
        case name
        when "Rational" then "Rational(#{value.numerator}, #{value.denominator})"
        when "BigDecimal" then "BigDecimal(#{value.to_s.dump})"
        when "Date" then "Date.new(#{value.year}, #{value.month}, #{value.day})"
        when "Time" then value.strftime("Time.#{value.utc? ? "utc" : "new"}(%-Y, %-m, %-d, %-H, %-M, %-S)")
        when "DateTime" then value.strftime('DateTime.new(%-Y, %-m, %-d, %-H, %-M, %-S, "%:z")')
        when "StringIO" then text(value.string)&.then { |contents| "StringIO.new(#{contents})" }
        end
      end

      def text(string)
        return if string.bytesize > LONGEST_TEXT
        return string.dump if string.encoding == Encoding::UTF_8 || string.ascii_only?

        "#{string.b.dump}.dup.force_encoding(#{string.encoding.name.dump})"
      end

      def composite(value, klass, &)
        case (name = @project.name_of(klass))
        when "Array", "Set" then [name.downcase.to_sym, *value.first(MOST_ITEMS).map(&)]
        when *HASHES then [:hash, *value.first(MOST_ITEMS).map { |pair| pair.map(&) }]
        when "Range" then range(value, &)
        when "ActiveSupport::TimeWithZone" then Records.call(yield(value.utc), :in_time_zone)
        when String then struct(value, name, &)
        end
      end

      def struct(value, name, &)
        constructed(name, value.to_a.map(&)) if Struct === value && !value.class.keyword_init?
      end

      def range(value, &)
        ends = [value.begin, value.end].map(&)
        value.exclude_end? ? constructed("Range", [*ends, [:code, "true"]]) : [:range, *ends]
      end

      def constructed(name, trees) = [:send, [:code, name], [:new, trees, {}, false]]

      # No trace hears of an `attr_reader`.
      def held(value)
        @trees.keys.last(NEAREST).reverse_each do |holder|
          next unless Kernel === holder

          field = holder.instance_variables.find { |name| holder.instance_variable_get(name).equal?(value) }
          reader = field&.name&.delete_prefix("@")&.to_sym
          next unless reader && holder.class.public_method_defined?(reader)

          return [:send, @trees[holder], [reader, [], {}, false]]
        end
        nil
      end

      # Nor of a `new` that runs no Ruby.
      def blank(value, klass)
        name = @project.name_of(klass)
        return extender(klass) unless name
        return unless klass.instance_method(:initialize).owner.equal?(BasicObject)

        klass.respond_to?(:new) ? constructed(name, []) : singleton(value, klass, name)
      end

      # A test makes a class of its own to try a module in.
      def extender(klass)
        mixins = klass.ancestors.drop(1).take_while { |mod| !mod.equal?(Object) }.map { |mod| @project.name_of(mod) }
        is_bare = klass.superclass.equal?(Object) && klass.instance_methods(false).none?
        return unless is_bare && mixins.any? && mixins.all?

        [:send, constructed("Object", []), [:extend, mixins.map { |name| [:code, name] }, {}, false]]
      end

      def singleton(value, klass, name)
        [:code, "#{name}.instance"] if defined?(::Singleton) && ::Singleton === value && klass.instance.equal?(value)
      end
    end
  end
end
