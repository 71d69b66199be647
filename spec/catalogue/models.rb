# frozen_string_literal: true

module Catalogue
  # The methods that the engine has models of, by keys such as `Integer#abs`, as its sources list them.
  module Models
    ENGINE = File.expand_path("../../rust/engine", __dir__)

    class << self
      def keys = (written + shared + primitive).uniq.grep_v(/[#.]__\w*[^_]\z|\ARTR\./).sort

      private

      def read(pattern) = Dir.glob(File.join(ENGINE, pattern)).map { |path| File.read(path, encoding: "UTF-8") }

      def written = read("prelude/*.rb").flat_map { |text| defined_in(RubyVM::AbstractSyntaxTree.parse(text), []) }

      def defined_in(node, path)
        return [] unless node.is_a?(RubyVM::AbstractSyntaxTree::Node)

        first, second = children = node.children
        case node.type
        when :CLASS, :MODULE then defined_in(children.last, [*path, first.children.last])
        when :DEFN then ["#{path.join("::")}##{first}"]
        when :DEFS then ["#{path.join("::")}.#{second}"]
        when :ALIAS then ["#{path.join("::")}##{first.children.first}"]
        else children.flat_map { |child| defined_in(child, path) }
        end
      end

      def shared
        read("prelude/shared.txt").first.lines.grep_v(/\A#/).map(&:split).flat_map do |owner, _, *names|
          names.map { |name| "#{owner}##{name}" }
        end
      end

      def primitive
        rust = read("src/machine/primitives/*.rs").join
        operators = rust[/OPERATORS: .*= \[(.*)\]/, 1].scan(/"(.+?)"/).flatten
        rust.scan(/"(\w+[#.][^"]+)",\s*M\(/).flatten + %w[Integer# Float# Rational#].product(operators).map(&:join)
      end
    end
  end
end
