# frozen_string_literal: true

module RTR
  module Check
    # The run-time meaning of a type.
    class Type
      # As the user wrote it.
      attr_accessor :text

      def accepts?(_value, _frame) = raise(NotImplementedError)

      # The part of it that the value does not meet.
      def unmet(_value, _frame) = text

      # A Ruby expression that is truthy only if the variable fits, if there is a cheap one. See Guard::Inline.
      def inline(_variable, _conditions) = nil

      # The class of Ruby's own that `inline` tests for before anything else, if that must hold.
      def core_class = nil

      # The types that describe the very same value, and those that describe something in it.
      def alternatives = []

      def parts = []

      def binders = alternatives.flat_map(&:binders)

      def refinements = (alternatives + parts).flat_map(&:refinements)

      # Whether it promises something of later calls on the value, which `accepts?` cannot tell.
      def behavioural?(seen = []) = (alternatives + parts).any? { |type| type.behavioural?(seen) }

      # Whether `wrap` sees to all such promises. It cannot replace an element without copying the collection.
      def enforced?(seen = []) = alternatives.all? { |type| type.enforced?(seen) } && parts.none?(&:behavioural?)

      # The value, or a stand-in that checks its calls. `blame` is whoever supplied it.
      def wrap(value, frame, blame, subject)
        fitting = alternatives.find { |type| type.accepts?(value, frame) } if Proc === value
        fitting ? fitting.wrap(value, frame, blame, subject) : value
      end
    end

    # `%any` and `%bot`.
    class Extreme < Type
      def initialize(everything)
        super()
        @everything = everything
      end

      def accepts?(_value, _frame) = @everything

      def inline(_variable, _conditions) = @everything.to_s
    end

    # `nil`, `%bool`, and the literals.
    class Literals < Type
      def initialize(*values)
        super()
        @values = values
      end

      def accepts?(value, _frame) = @values.any? { |literal| literal.eql?(value) }

      def inline(variable, _conditions)
        tests = @values.map do |value|
          Integer === value ? "(#{value}).eql?(#{variable})" : "#{value.inspect} == #{variable}"
        end
        "(#{tests.join(" || ")})"
      end
    end

    # `self`.
    class Receiver < Type
      def accepts?(value, frame) = VM::Reflect.same?(value, frame.receiver)
    end

    # `A or B`.
    class Union < Type
      attr_reader :alternatives

      def initialize(members)
        super()
        @alternatives = members
      end

      def accepts?(value, frame) = alternatives.any? { |member| member.accepts?(value, frame) }

      def inline(variable, conditions)
        tests = alternatives.map { |member| member.inline(variable, conditions) }
        "(#{tests.join(" || ")})" if tests.all?
      end
    end

    # A type with a binder, a refinement, or both.
    class Bound < Type
      def initialize(base, binder, refinement)
        super()
        @base = base
        @binder = binder
        @refinement = refinement
      end

      def accepts?(value, frame)
        @base.accepts?(value, frame) && (@refinement.nil? || @refinement.holds?(value, frame))
      end

      def unmet(value, frame)
        return @base.unmet(value, frame) unless @base.accepts?(value, frame)

        text.partition(@base.text).last[/\{.*\}/m] || text
      end

      def inline(variable, conditions)
        base = @base.inline(variable, conditions)
        return base unless base && @refinement

        test = conditions.refinement(@refinement, variable, integer: core_class == Integer)
        "(#{base} && #{test})" if test
      end

      def core_class = @base.core_class

      def alternatives = [@base]

      def binders = [*@binder, *super]

      def refinements = [*@refinement, *super]
    end

    # `[A, B]`.
    class Tuple < Type
      attr_reader :parts

      def initialize(items)
        super()
        @parts = items
      end

      def accepts?(value, frame)
        return false unless Array === value

        items = Array.new(value)
        items.size == parts.size && parts.zip(items).all? { |type, item| type.accepts?(item, frame) }
      end
    end

    # `{ key: A }`, with exactly those keys.
    class Record < Type
      def initialize(fields)
        super()
        @fields = fields
      end

      def accepts?(value, frame)
        return false unless Hash === value

        pairs = Hash.instance_method(:to_a).bind_call(value)
        pairs.size == @fields.size && pairs.all? { |key, item| Symbol === key && @fields[key]&.accepts?(item, frame) }
      end

      def parts = @fields.values
    end

    # `[to_s: () -> String]`. The object is passed on as it is, so only the methods' presence is checked.
    class Duck < Type
      def initialize(names)
        super()
        @names = names
      end

      def accepts?(value, _frame) = @names.all? { |name| VM::Reflect.on_object(value, :respond_to?, name) }

      def behavioural?(_seen = []) = true

      def enforced?(_seen = []) = false
    end

    # `{ (A) -> B }`.
    class ProcType < Type
      def initialize(signature)
        super()
        @signature = signature
      end

      def accepts?(value, _frame) = Proc === value

      def behavioural?(_seen = []) = true

      def enforced?(_seen = []) = @signature.enforced_as_proc?

      def wrap(value, frame, blame, subject)
        CheckedProc.around(value, @signature, frame, blame, subject, noun: "proc")
      end
    end

    # `%name`, looked up at each use.
    class Alias < Type
      attr_reader :name

      def initialize(name)
        super()
        @name = name
      end

      def target = Registry.aliases.fetch(name).compile(name)

      def accepts?(value, frame) = frame.unless_circular(name, value) { target.accepts?(value, frame) }

      def behavioural?(seen = []) = !seen.include?(name) && target.behavioural?([*seen, name])

      def enforced?(seen = []) = seen.include?(name) || target.enforced?([*seen, name])

      def wrap(value, frame, blame, subject) = target.wrap(value, frame, blame, subject)
    end
  end
end
