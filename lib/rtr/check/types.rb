# frozen_string_literal: true

module RTR
  module Check
    # The run-time meaning of a type.
    class Type
      # As the user wrote it.
      attr_accessor :text

      def accepts?(_value, _frame) = raise(NotImplementedError)

      # The part of it that the value does not meet, and whether that is a refinement.
      def unmet(_value, _frame) = [text, false]

      # A Ruby expression that is truthy only if the variable fits, if there is a cheap one. See Guard::Inline.
      def inline(_variable, _conditions) = nil

      # Whether checking it walks no collection and calls none of the program's methods.
      def cheap? = true

      # The cheap part of `accepts?`.
      def resembles?(value, frame) = accepts?(value, frame)

      # The cheap part of `inline`, as far as it can be written out.
      def outline(variable, conditions) = (inline(variable, conditions) if cheap?) || "true"

      # The class that `inline` and `outline` test for before anything else, if that must hold.
      def main_class = nil

      def anything? = false

      # Whether checking it may load a file.
      def awaits_autoload? = alternatives.any?(&:awaits_autoload?)

      # The types that describe the very same value, and those that describe something in it.
      def alternatives = []

      def parts = []

      def binders = alternatives.flat_map(&:binders)

      def refinements = (alternatives + parts).flat_map(&:refinements)

      # Whether it promises something of later calls on the value, which `accepts?` cannot tell.
      def behavioural?(seen = []) = (alternatives + parts).any? { |type| type.behavioural?(seen) }

      # Whether `wrap` sees to all such promises. It cannot replace an element without copying the collection.
      def enforced?(seen = []) = alternatives.all? { |type| type.enforced?(seen) } && parts.none?(&:behavioural?)

      # Whether its meaning depends on the receiver.
      def about_self?(seen = []) = (alternatives + parts).any? { |type| type.about_self?(seen) }

      def wraps? = alternatives.any?(&:wraps?)

      # The value, or a stand-in that checks its calls.
      def wrap(value, frame, handover)
        fitting = alternatives.find { |type| type.accepts?(value, frame) } if Proc === value
        fitting ? fitting.wrap(value, frame, handover) : value
      end
    end

    # `%any` and `%bot`.
    class TopOrBottom < Type
      def initialize(everything)
        super()
        @everything = everything
      end

      def accepts?(_value, _frame) = @everything

      def inline(_variable, _conditions) = @everything.to_s

      def anything? = @everything
    end

    # `nil`, `%bool`, and the literals.
    class Literals < Type
      attr_reader :values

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

      def inline(variable, _conditions) = variable == :self ? "true" : "::RTR::Native.same?(#{variable}, self)"

      def about_self?(_seen = []) = true
    end

    # `A or B`.
    class Union < Type
      attr_reader :alternatives

      def initialize(members)
        super()
        @alternatives = members
      end

      # A file is loaded only for a value that fits no other member.
      def accepts?(value, frame)
        members = awaits_autoload? ? alternatives.partition { !_1.awaits_autoload? }.flatten(1) : alternatives
        members.any? { |member| member.accepts?(value, frame) }
      end

      def awaits_autoload? = !(@loaded ||= !super)

      def inline(variable, conditions)
        tests = alternatives.map { |member| member.inline(variable, conditions) }
        "(#{tests.join(" || ")})" if tests.all?
      end

      def cheap? = alternatives.all?(&:cheap?)

      def resembles?(value, frame) = alternatives.any? { |member| member.resembles?(value, frame) }

      def outline(variable, conditions) = "(#{alternatives.map { _1.outline(variable, conditions) }.join(" || ")})"
    end

    # A type with a binder, a refinement, or both.
    class Bound < Type
      attr_reader :refinement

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

        [text.partition(@base.text).last[/\{.*\}/m] || text, true]
      end

      def inline(variable, conditions)
        base = @base.inline(variable, conditions)
        return base unless base && @refinement

        test = conditions.refinement(@refinement, variable, main_class)
        "(#{base} && #{test})" if test
      end

      def cheap? = @base.cheap? && (@refinement.nil? || (@refinement.plain? && [Integer, Float].include?(main_class)))

      def resembles?(value, frame) = cheap? ? accepts?(value, frame) : @base.resembles?(value, frame)

      def outline(variable, conditions)
        (inline(variable, conditions) if cheap?) || @base.outline(variable, conditions)
      end

      def main_class = @base.main_class

      def anything? = @refinement.nil? && @base.anything?

      def about_self?(seen = []) = super || @refinement&.about_self? || false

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

      def cheap? = false

      def resembles?(value, _frame) = Array === value

      def outline(variable, conditions) = conditions.instance("::Array", Array, variable)
    end

    # `{ key: A }`, with exactly those keys.
    class Record < Type
      attr_reader :fields

      def initialize(fields)
        super()
        @fields = fields
      end

      def accepts?(value, frame)
        return false unless Hash === value

        pairs = Hash.instance_method(:to_a).bind_call(value)
        pairs.size == @fields.size && pairs.all? { |key, item| Symbol === key && @fields[key]&.accepts?(item, frame) }
      end

      def cheap? = false

      def resembles?(value, _frame) = Hash === value

      def outline(variable, conditions) = conditions.instance("::Hash", Hash, variable)

      def parts = @fields.values
    end

    # `[to_s: () -> String]`. The object is passed on as it is, so only the methods' presence is checked.
    class Duck < Type
      attr_reader :signatures

      def initialize(signatures)
        super()
        @signatures = signatures
      end

      def accepts?(value, _frame) = signatures.all? { |name, _| VM::Reflect.on_object(value, :respond_to?, name) }

      def behavioural?(_seen = []) = true

      def enforced?(_seen = []) = false
    end

    # `{ (A) -> B }`.
    class ProcType < Type
      attr_reader :signature

      def initialize(signature)
        super()
        @signature = signature
      end

      def accepts?(value, _frame) = Proc === value

      def behavioural?(_seen = []) = true

      def enforced?(_seen = []) = @signature.enforced_as_proc?

      def about_self?(seen = []) = @signature.about_self?(seen)

      def wraps? = true

      def wrap(value, frame, handover)
        Proc === value ? CheckedProc.around(value, Layer.new(@signature, frame, "proc", handover)) : value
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

      # Only a collection can lead back to itself.
      def accepts?(value, frame)
        return target.accepts?(value, frame) unless Enumerable === value

        frame.unless_circular(name, value) { target.accepts?(value, frame) }
      end

      def inline(variable, conditions) = conditions.in_alias(name) { target.inline(variable, conditions) }

      def cheap? = target.cheap?

      def resembles?(value, frame) = target.resembles?(value, frame)

      def outline(variable, conditions) = conditions.in_alias(name) { target.outline(variable, conditions) } || "true"

      def main_class = target.main_class

      def anything? = target.anything?
      def awaits_autoload? = target.awaits_autoload?

      def about_self?(seen = []) = !seen.include?(name) && target.about_self?([*seen, name])

      def wraps? = target.wraps?

      def behavioural?(seen = []) = !seen.include?(name) && target.behavioural?([*seen, name])

      def enforced?(seen = []) = seen.include?(name) || target.enforced?([*seen, name])

      def wrap(value, frame, handover) = target.wrap(value, frame, handover)
    end
  end
end
