# frozen_string_literal: true

module RTR
  class Search
    # An object that an adapter knows how to make from its fields, as Active Record's does.
    class Record < Expression
      class << self
        def draw(generator, klass)
          Model.builder_for(klass)[:draw]&.then { |draw| return draw.call(generator, klass) }
          types = types_of(klass)
          needed = types.reject { |_, type| type.accepts?(nil, Check::Frame.new(nil)) }.keys
          chosen = types.select { |name, _| needed.include?(name) || wanted?(name, generator) }
          fields = chosen.transform_values { |type| generator.draw(type, Check::Frame.new(nil)) }
          new(klass, fields, needed).tap(&:value)
        end

        private

        # A field whose name is a question is a flag of the engine's, which `new` does not set.
        def types_of(klass)
          (@types ||= {}.compare_by_identity)[klass] ||= begin
            Model.make_ready(klass)
            Model.fields_of(klass).to_h.reject { |name, _| name.end_with?("?") }.transform_values { Generator.type(_1) }
          end
        end

        # A record has many fields, and each parent has as many again, so those that the code does not name are rare.
        def wanted?(name, generator)
          reach = generator.reach
          reach.listings.any? { |listing| listing.calls.intersect?([name, :"#{name}?"]) } ||
            reach.dictionary[Symbol].include?(name) || (generator.depth < 2 && generator.dice.chance?(0.1))
        end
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
