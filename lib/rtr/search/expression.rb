# frozen_string_literal: true

module RTR
  class Search
    # A part of an input. It gives a new `value` each time, and the `ruby` that a person would write for that.
    # It is never changed: `with`, `near` and `simpler` give others.
    class Expression
      NONE = [].freeze

      def children = NONE

      def with(_children) = self

      # A variation of this part alone.
      def near(_dice) = self

      def varies? = false

      def simpler = NONE

      # Whether it takes so long to make that it should be made only a few times.
      def costly? = children.any?(&:costly?)

      # Each part, with the positions that lead to it.
      def sites(path = NONE, found = [])
        found << [self, path]
        children.each_with_index { |child, index| child.sites([*path, index], found) }
        found
      end

      def scalars = sites.select { |part, _| Scalar === part }

      def guesses = sites.select { |part, _| Untyped === part && !part.slot.certain }

      # The same, with up to `count` of its parts replaced by what the block makes of each.
      def vary(dice, count)
        chosen = Array.new(count) { dice.pick(variable_sites) }.compact.uniq(&:last)
        # The deepest go first, so that the paths of the others still lead somewhere.
        chosen.sort_by { |_, path| [-path.size, path] }.inject(self) do |varied, (part, path)|
          varied.replace(path, yield(part))
        end
      end

      # Memoised, since an input in a corpus is varied many times.
      def variable_sites = @variable_sites ||= sites.select { |part, _| part.varies? }

      def replace(path, part)
        return part if path.empty?

        index, *rest = path
        with(children.dup.tap { |parts| parts[index] = parts[index].replace(rest, part) })
      end
    end

    # A number, a String or the like. `kind` is one of Scalars.
    class Scalar < Expression
      attr_reader :datum

      def initialize(datum, kind)
        super()
        @datum = datum
        @kind = kind
      end

      def value = String === datum ? String.new(datum, encoding: Encoding::UTF_8) : datum.dup

      def ruby = @kind.ruby(datum)

      def near(dice) = Scalar.new(@kind.near(datum, dice), @kind)

      def varies? = true

      def simpler = @kind.simpler(datum).map { |other| Scalar.new(other, @kind) }
    end

    # Something that is taken whole, such as a class or a proc.
    class Opaque < Expression
      # `nil`, `true`, `false`, or the literal that a type asks for.
      def self.of(literal) = new(literal.inspect) { literal }

      # What it raises is then known to be the input's doing, as it is in the printed line.
      def self.compiled(ruby)
        code = nil
        new(ruby) { (code ||= RubyVM::InstructionSequence.compile(ruby, Replay::Line::PATH, Replay::Line::PATH)).eval }
      end

      attr_reader :ruby

      def initialize(ruby, &maker)
        super()
        @ruby = ruby
        @maker = maker
      end

      def value = @maker.call

      OBJECT = new("Object.new") { Object.new }
    end

    # An Array. A tuple is one whose length stays as it is.
    class Tuple < Expression
      attr_reader :children

      def initialize(children)
        super()
        @children = children
      end

      def with(children) = self.class.new(children)

      def value = children.map(&:value)

      def ruby = "[#{children.map(&:ruby).join(", ")}]"
    end

    # An Array of any length.
    class List < Tuple
      def near(dice)
        items = children.dup
        index = dice.below([items.size, 1].max)
        case dice.below(5)
        when 0 then items.delete_at(index)
        when 1 then items = dice.chance?(0.5) ? items.reverse : dice.shuffle(items)
        when 2 then items.insert(index, *items[index, 1])
        else items.concat(items[index, 1].map { |item| item.near(dice) })
        end
        with(items)
      end

      def varies? = children.any?

      def simpler = Shrinker.sublists(children).map { |fewer| with(fewer) }
    end

    # A Set.
    class SetLiteral < List
      def value = ::Set.new(super)

      def ruby = "Set#{super}"
    end

    # A Hash, whose children are Pairs.
    class HashLiteral < List
      def value = super.to_h

      def ruby = children.empty? ? "{}" : "{ #{children.map(&:ruby).join(", ")} }"
    end

    # A key and its value.
    class Pair < Tuple
      def ruby = Replay::Literal.pair(*children.map(&:ruby))
    end

    # A Range with both ends.
    class RangeLiteral < Tuple
      def value = Range.new(*super.each { |side| Runner.abandon if nil.equal?(side) }, dots.size == 3)

      def ruby = "(#{children.map(&:ruby).join(dots)})"

      def dots = ".."
    end

    # A Range that excludes its end.
    class ExclusiveRangeLiteral < RangeLiteral
      def dots = "..."

      def simpler = [RangeLiteral.new(children)]
    end

    # A part that remembers how it was drawn, so that another can be drawn in its place.
    class Drawn < Expression
      attr_reader :part

      def initialize(part, source)
        super()
        @part = part
        @source = source
      end

      def children = [part]

      def with(children) = dup.tap { |copy| copy.part = children.first }

      def value = part.value

      def ruby = part.ruby

      def near(dice) = dice.chance?(0.5) ? again : with([part.near(dice)])

      def varies? = true

      def again = with([@source.call])

      protected

      attr_writer :part
    end

    # An argument of a method that has no signature. No guard checks that, so this does.
    class Untyped < Drawn
      # Where no class is known that would do, a bare object serves while the method leaves it alone.
      def self.draw(generator, slot, type = slot.pick(generator.dice))
        generator.guessed = true
        return new(Opaque::OBJECT, -> { Opaque::OBJECT }, Generator.type("%any"), slot) unless type

        dice = generator.dice
        size = slot.certain || dice.chance?(0.3) ? dice.size : [dice.size, Dice::SMALL].min
        drawn = dice.sized(size) { generator.draw(type, Check::Frame.new(nil)) }
        new(drawn.part, -> { drawn.again.part }, type, slot)
      end

      attr_reader :type, :slot

      def initialize(part, source, type, slot)
        super(part, source)
        @type = type
        @slot = slot
      end

      # A refinement that speaks of the object can be judged only once that is made.
      def value
        made = super
        type.about_self? || type.accepts?(made, Check::Frame.new(nil)) ? made : Runner.abandon
      end
    end
  end
end
