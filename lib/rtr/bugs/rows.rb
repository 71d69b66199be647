# frozen_string_literal: true

module RTR
  module Bugs
    # The steps by which a test filled the database before a call. Each may keep its record in a variable.
    class Rows < Search::Expression
      # One of those variables. A part that is taken from another script may name one that this has not.
      class Local < Search::Expression
        attr_reader :ruby

        def initialize(name)
          super()
          @ruby = name
        end

        def value = Rows.locals.fetch(ruby) { Search::Runner.abandon }
      end

      # A part that is not varied.
      class Fixed < Search::Expression
        attr_reader :part

        def initialize(part)
          super()
          @part = part
        end

        def value = part.value

        def ruby = part.ruby
      end

      # The value of a column that has only a few, such as an enum. Each is Ruby, and the first is the one that it has.
      class Choice < Search::Expression
        def initialize(all)
          super()
          @all = all
        end

        def ruby = @all.first

        def value = (@code ||= Search::Opaque.compiled(ruby)).value

        def varies? = @all.size > 1

        def edges = (1...@all.size).map { |count| Choice.new(@all.rotate(count)) }

        def near(dice) = dice.pick(edges) || self
      end

      # A call, and the variable for its result if it has one.
      class Step < Search::Expression
        attr_reader :variable, :call

        def initialize(variable, call)
          super()
          @variable = variable
          @call = call
        end

        def children = [call]

        def with(children) = Step.new(variable, children.first)

        def value = Rows.locals[variable] = call.value

        def ruby = [*variable, call.ruby].join(" = ")

        # Whether the test could as well have left it out.
        def free? = !(Fixed === call)

        def uses = @uses ||= Rows.variables_in(call)

        # What the steps that make rows of one model have in common.
        def kind = variable&.sub(/\d+\z/, "")
      end

      class << self
        # The records of the run that is under way.
        def locals = @locals ||= {}

        def variables_in(part)
          return [part.ruby] if Local === part

          (Fixed === part ? [part.part] : part.children).flat_map { |child| variables_in(child) }
        end
      end

      attr_reader :children

      def initialize(children)
        super()
        @children = children
      end

      def with(children) = Rows.new(children)

      def value = children.each(&:value)

      # A variable that nothing reads is left out. `rest` is what follows.
      def statements(rest)
        read = children.flat_map(&:uses) + Rows.variables_in(rest)
        children.map { |step| read.include?(step.variable) ? step.ruby : step.call.ruby }
      end

      def varies? = children.any?(&:free?)

      def near(dice) = dice.pick(edges) || self

      # With none or one of each model's rows, without each step, and with each row twice.
      def edges
        free = children.select(&:free?)
        groups = free.select(&:variable).group_by(&:kind).values
        fewer = (groups + groups.map { _1.drop(1) } + free.map { [_1] }).reject(&:empty?).uniq
        fewer.map { |steps| without(steps) } + groups.map { |steps| twice(steps.last) }
      end

      def simpler = Search::Shrinker.sublists(children).map { |kept| without(children - kept) }

      private

      def without(steps)
        gone = steps.filter_map(&:variable)
        with((children - steps).reject { |step| step.uses.intersect?(gone) && gone.push(*step.variable) })
      end

      def twice(step) = with(children.dup.insert(children.index(step) + 1, Step.new(nil, step.call)))
    end
  end
end
