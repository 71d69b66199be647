# frozen_string_literal: true

module RTR
  module Uses
    # The classes that a value may have, to judge by what is done with it.
    class Guesses
      PLAIN = %w[Integer String Array Hash Float Symbol Range Date Time Proc TrueClass].freeze
      WRITTEN = { "Range" => "Range<Integer>", "TrueClass" => "%bool", "FalseClass" => "%bool" }.freeze
      COMPARISONS = %i[+ - < <= > >= / == != between? clamp].freeze
      LOOKUPS = %i[[] []= fetch dig].freeze
      # An Integer answers these too, but is seldom meant.
      CONTAINING = %i[size [] <<].freeze
      # Where several classes would do, a line reads best with the one that the name suggests.
      NAMES = { /name|title|text|label|path|source|string|word|key/ => String, /opt(ion)?s\z|config/ => Hash,
                /[^su]s\z|list/ => Array }.freeze
      MOST = 3
      private_constant :PLAIN, :WRITTEN, :COMPARISONS, :CONTAINING, :NAMES, :MOST

      # The value is kept in `places`, by methods of which `usage` tells. `near` are the classes to consider besides
      # Ruby's own: `modules` that the subject mentions, and `neighbours` as Neighbours gives them.
      def initialize(usage, places, also: [], **near)
        @usage = usage
        @places = places
        @near = near
        @uses = places.flat_map { |place| usage.uses.fetch(place, []) } + also
        @asked = @uses.map(&:name).uniq.reject { |name| Object.method_defined?(name) }
      end

      # Whether its uses rule out any class.
      def telling? = @asked.any?

      def possible
        @possible ||= begin
          plain = PLAIN.filter_map { VM::ConstantPath.resolve(_1) }.select { |klass| answers?(klass) && suits?(klass) }
          known = plain | @near.fetch(:modules).grep(Class).select { |klass| answers?(klass) }.first(MOST)
          namesake | (known.empty? ? best(@near.fetch(:neighbours).values.flatten).first(MOST) : known)
        end
      end

      # An Integer stands for any number, since a Float would bring rounding that the program may never meet.
      def likely
        classes = possible
        classes -= [Float] if classes.include?(Integer)
        classes -= [Symbol] if classes.include?(String)
        classes -= [Integer] if classes.size > 1 && @asked.any? && (@asked - CONTAINING).empty?
        namesake | (NAMES.select { |pattern, _| words.any?(pattern) }.values & classes) | classes
      end

      # As ParseContext is of `parse_context`. But the `token` of a Token is seldom another.
      def namesake
        @namesake ||= best(@near.fetch(:neighbours).values_at(*words).flatten.compact - [@usage.klass]).first(1)
      end

      def answers?(klass)
        @asked.all? { |name| VM::Reflect.on_module(klass, :method_defined?, name) } && Uses.nameable?(klass)
      end

      # The types that an instance of the class may have here.
      def written(klass)
        name = VM::Reflect.label(klass)
        return elements.map { |element| "#{name}<#{element}>" } if %w[Array Set].include?(name)

        name == "Hash" ? tables : [WRITTEN.fetch(name) { "::#{name}" }]
      end

      private

      # Whether it goes with the literals that it meets.
      def suits?(klass)
        return klass.equal?(Hash) if keys.any?

        @uses.select { |use| use.argument && COMPARISONS.include?(use.name) }.all? do |use|
          case (literal = use.argument.first)
          when Numeric then klass <= Numeric || (%i[+ -].include?(use.name) && klass.method_defined?(:year))
          when String, Symbol then literal.instance_of?(klass)
          else true
          end
        end
      end

      def keys
        literals = @uses.select { |use| LOOKUPS.include?(use.name) }.filter_map { |use| use.argument&.first }
        literals.select { |key| Symbol === key || String === key }.uniq
      end

      def words = @words ||= @places.map { |place| Usage.word(place) }

      # Those that would do, with parents before their children.
      def best(classes)
        classes.select { answers?(_1) }.sort_by { [VM::Reflect.ancestors(_1).size, VM::Reflect.label(_1)] }
      end

      # The types of Hash that would do. One that the code reads by literal keys has all those keys.
      def tables
        names = keys.grep(Symbol).grep(/\A\w+\z/)
        %w[Integer String].flat_map do |value|
          next "{ #{names.map { |name| "#{name}: #{value}" }.join(", ")} }" if names.any?

          %w[Symbol String].map { |key| "Hash<#{key}, #{value}>" }
        end
      end

      def elements
        return %w[Integer String] if @places.all?(Usage::Elements)

        inner = Guesses.new(@usage, @places.map { |place| Usage::Elements.new(place) }, **@near)
        inner.likely.first(MOST).flat_map { |klass| inner.written(klass).first(2) }
      end
    end
  end
end
