# frozen_string_literal: true

module RTR
  module Bugs
    # The parts of a call that a test made, beyond those that any search has.
    module Script
      # A method call. A whole script is one of these, and only that may have Rows to be written first.
      class Send < Search::Expression
        FIRST_CONSTANT = /\A\(*(?:Object\.new\.extend\()?([[:upper:]][\w:]*)/
        private_constant :FIRST_CONSTANT

        attr_reader :receiver, :message, :rows

        def initialize(receiver, message, rows = nil)
          super()
          @receiver = receiver
          @message = message
          @rows = rows
        end

        def children = [receiver, message, *[rows].compact]

        def with(children) = Send.new(*children)

        def value = message.send_to(receiver.value)

        def simpler = [After === receiver ? receiver.last_call : receiver].grep(Send).map { _1.given(rows) }

        def given(rows) = rows.equal?(self.rows) ? self : Send.new(receiver, message, rows)

        def bare = given(nil)

        # Whether it is sent to an object of its own making, and not to a class.
        def object? = !(Search::Opaque === receiver)

        # The class or module that its first call is to, if it is to one.
        def origin = VM::ConstantPath.resolve(bare.line[FIRST_CONSTANT, 1] || "Object")

        def line
          @line ||= [*rows&.statements(bare), message.call.on(Replay::Literal.receiver(receiver.ruby))].join("; ")
        end

        # An operator or an assignment needs parentheses wherever it is used.
        def ruby = message.name.match?(/\A(\w+[?!]?|\[\])\z/) && !message.block ? line : "(#{line})"

        def scalars = @scalars ||= super

        # Each of its Strings, with the positions that lead to it.
        def texts = scalars.filter_map { |part, path| [part.datum, path] if String === part.datum }

        # Whether what it is given begins with a Hash of options.
        def options? = message.keywords.any? || message.positional.first(1).grep(Argument).any? { Record === _1.part }
      end

      # An object, after some calls on it.
      class After < Search::Expression
        attr_reader :children

        def initialize(children)
          super()
          @children = children
        end

        def with(children) = After.new(children)

        def simpler = Search::Shrinker.sublists(steps).map { |fewer| fewer.empty? ? base : with([base, *fewer]) }

        def last_call = Send.new(steps.one? ? base : with(children[...-1]), steps.last)

        def value = base.value.then { |object| steps.each { |step| step.send_to(object) } && object }

        def ruby = "#{Replay::Literal.receiver(base.ruby)}.tap { |o| #{steps.map { _1.call.on("o") }.join("; ")} }"

        private

        def base = children.first

        def steps = children.drop(1)
      end

      # A Hash whose keys have meanings. Only those that some caller leaves out may be left out.
      class Record < Search::HashLiteral
        def initialize(children, slot)
          super(children)
          @slot = slot
        end

        def with(children) = Record.new(children, @slot)

        def near(dice)
          other = dice.pick(@slot.pairs)
          return dice.pick(simpler) || self if other.nil? || dice.chance?(0.3)

          with(children.reject { |pair| pair.key == other.key } << other)
        end

        def varies? = true

        # Data that has String keys often comes to have a Symbol among them.
        def edges
          named = children.find { |pair| pair.key.start_with?('"') } or return simpler
          [*simpler, with([*children, Field.of(":key", named.children.last)])]
        end

        def simpler = children.reject { |pair| @slot.required?(pair.key) }.map { |pair| with(children - [pair]) }
      end

      # A key of a Record, which stays as it is, and its value.
      class Field < Search::Pair
        def self.of(key, part) = new([Search::Opaque.compiled(key), part])

        def key = children.first.ruby
      end

      # An argument, which can give way to one that another call has in the same place.
      class Argument < Search::Expression
        attr_reader :part, :slot

        # It is `foreign` if it is not of the class that the test gave.
        def initialize(part, slot, foreign: false)
          super()
          @part = part
          @slot = slot
          @foreign = foreign
        end

        def children = [part]

        def with(children) = Argument.new(children.first, slot, foreign: @foreign)

        def value = part.value

        def ruby = part.ruby

        def foreign? = @foreign

        def varies? = slot.parts.size > 1

        def near(dice) = instead(dice.pick(slot.parts))

        def instead(other) = Argument.new(other, slot, foreign: @foreign || Script.kind(other) != Script.kind(part))
      end

      # What stands for a block of the test's.
      BLOCK = Search::Opaque.compiled("proc { |x| x }")

      # What parts of one class have in common, as far as can be told without a run.
      def self.kind(part)
        case part
        when Search::Scalar then part.datum.class
        when Search::HashLiteral then Hash
        when Search::Opaque, Rows::Choice then part.ruby.sub("false", "true")
        when Search::RangeLiteral then Range
        else Search::Tuple === part ? Array : Object
        end
      end
    end
  end
end
