# frozen_string_literal: true

module RTR
  class Search
    # An object that an adapter knows how to make from its fields, as Active Record's does.
    class Record < Expression
      # A field whose name is a question is a flag of the engine's, which `new` does not set.
      def self.draw(generator, klass)
        Model.make_ready(klass)
        types = Model.fields_of(klass).to_h.reject { |name, _| name.end_with?("?") }
        fields = types.transform_values { |text| generator.draw(Generator.type(text), Check::Frame.new(nil)) }
        new(klass, fields, types.reject { |_, text| text.match?(/\bnil\b/) }.keys).tap(&:value)
      end

      # The `needed` fields may not be left out.
      def initialize(klass, fields, needed)
        super()
        @klass = klass
        @fields = fields
        @needed = needed
      end

      def children = @fields.values

      def with(children) = Record.new(@klass, @fields.keys.zip(children).to_h, @needed)

      def simpler
        fewer = Shrinker.sublists(@fields.keys - @needed)
        fewer.map { |kept| Record.new(@klass, @fields.slice(*@needed, *kept), @needed) }
      end

      def value = Model.builder_for(@klass)[:object].call(@klass, @fields.transform_values(&:value))

      def ruby = Model.builder_for(@klass)[:ruby].call(@klass, @fields.transform_values(&:ruby))
    end
  end
end
