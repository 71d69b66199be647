# frozen_string_literal: true

module Catalogue
  # Writes Ruby that is true of an expression only if it is like a real value, using the plainest methods.
  module Likeness
    READERS = { Set => %w[to_a], Struct => %w[to_a], MatchData => %w[to_a], Range => %w[begin end exclude_end?],
                Time => %w[to_r], DateTime => %w[jd hour min sec sec_fraction offset], Date => %w[jd],
                Exception => %w[message] }.freeze

    class << self
      def test(code, value, depth = 0)
        case value
        when nil, true, false, Symbol, Module then "#{value.inspect}.equal?(#{code})"
        when Integer then "(Integer === #{code} && #{code} == #{value})"
        when Rational then "(Rational === #{code} && #{code} * #{value.denominator} == #{value.numerator})"
        when Float then "(Float === #{code} && #{float(code, value)})"
        else "(#{[instance(code, value), *(contents(code, value, depth + 1) if depth < 4)].join(" && ")})"
        end
      end

      # A type for an input that may be the value, if inputs can be like it.
      def type(value)
        case value
        when nil then "nil"
        when true, false then "%bool"
        when Integer, Float, Rational, Symbol then value.class.name
        when Range then "Range<#{union(value.begin, value.end)}>" if value.begin && value.end
        else collection_type(value) unless value.frozen?
        end
      end

      def utf8?(text) = text.ascii_only? || (text.encoding == Encoding::UTF_8 && text.valid_encoding?)

      private

      def collection_type(value)
        case value
        when String then "String"
        when Array, Set then "#{value.class}<#{union(*value)}>"
        when Hash then "Hash<#{union(*value.keys)}, #{union(*value.values)}>" unless value.default || value.default_proc
        end
      end

      def union(*values) = values.empty? ? "Integer" : values.map { |value| type(value) || "%any" }.uniq.join(" or ")

      def float(code, value)
        return "#{code}.nan?" if value.nan?
        return "#{code} == #{"-" if value.negative?}Float::INFINITY" if value.infinite?
        return "#{code} == #{value}" unless value.zero?

        "#{code} == 0 && 1 / #{code} #{(1 / value).negative? ? "<" : ">"} 0"
      end

      def instance(code, value) = "#{value.is_a?(Enumerator) ? Enumerator : value.class} === #{code}"

      def contents(code, value, depth)
        case value
        when String then [utf8?(value) ? "#{code} == #{value.dump}" : "false"]
        when Array then ["#{code}.size == #{value.size}", *items(code, value, depth)]
        when Hash then [*parts(code, value, %w[keys values], depth), test("#{code}.default", value.default, depth)]
        when BigDecimal then parts(code, value, %w[to_r], depth) if value.finite?
        else parts(code, value, READERS.find { |type, _| value.is_a?(type) }&.last.to_a, depth)
        end
      end

      def items(code, array, depth)
        array.first(12).each_with_index.map { |item, index| test("#{code}[#{index}]", item, depth) }
      end

      def parts(code, value, names, depth) = names.map { |name| test("#{code}.#{name}", value.send(name), depth) }
    end
  end
end
