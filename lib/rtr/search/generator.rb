# frozen_string_literal: true

module RTR
  class Search
    # Draws expressions whose values fit a type, and messages that fit a signature.
    class Generator
      # Draws of a refined value before one that does not fit is let through.
      TRIES = 12
      # Below this depth collections are empty, so that a recursive type comes to an end.
      DEEPEST = 4
      ANYTHING = %w[Integer String nil Symbol Float %bool Array<%any> Hash<%any,%any> Range<Integer>].freeze
      # What stands for a class or a module that has no instances of its own, or none that `new` makes well.
      STAND_INS = {
        "Numeric" => "Integer or Float or Rational", "Comparable" => "Integer or String or Float",
        "Enumerable" => "Array<%any> or Range<Integer>", "NilClass" => "nil", "TrueClass" => "true",
        "FalseClass" => "false", "BasicObject" => "%any", "Object" => "%any", "Kernel" => "%any",
        "Proc" => "{ (*%any) -> %any }"
      }.freeze
      private_constant :TRIES, :DEEPEST, :ANYTHING, :STAND_INS

      @types = {}

      # The type that the text means at the top level.
      def self.type(text)
        @types[text] ||= Annotation.new(:type, text, Object, caller_locations(0, 1).first).compile(text)
      end

      attr_reader :dice, :reach, :objects, :depth
      # Whether it has had to guess a class.
      attr_accessor :guessed

      def initialize(dice, reach)
        @dice = dice
        @reach = reach
        @objects = Objects.new(self)
        @callables = Callables.new(self)
        @collections = Collections.new(self)
        @depth = 0
        @guessed = false
      end

      # `frame` has the receiver and the earlier binders, which a refinement may use.
      def draw(type, frame) = drawn { form(type, frame) }

      # A part that the block draws, now and whenever another is wanted in its place.
      def drawn(&)
        depth = @depth + 1
        source = -> { at_depth(depth, &) }
        Drawn.new(source.call, source)
      end

      # With `checked`, what its procs give is checked as they are called.
      def message(name, signature, frame, checked: false)
        positional = positional(signature, frame, checked)
        keywords = signature.keywords? ? signature.parameters.flat_map { keywords(_1, frame, checked) } : []
        declared = signature.block
        if declared && (!declared.optional || dice.chance?(0.6))
          block = drawn { @callables.proc_for(declared.signature, frame, checked:) }
        end
        needed = [*0...signature.required, *signature.required_keywords, *(:& unless declared&.optional)]
        Message.new(name, positional, (dice.chance?(0.2) ? dice.shuffle(keywords) : keywords).to_h, block, needed)
      end

      # What the block draws is as small as can be. Nil if it can draw nothing.
      def simplest(&) = dice.sized(Dice::SIMPLEST) { Runner.attempt(&) }

      def fits?(type, part, frame) = Runner.attempt { Check.evaluating(nil) { type.accepts?(part.value, frame) } }

      def next_input
        Sandbox.reset
        [dice, objects].each(&:next_input)
      end

      def deep? = depth > DEEPEST

      def some_type = Generator.type(dice.prefer(ANYTHING))

      private

      def at_depth(depth)
        outer = @depth
        Runner.abandon if depth > DEEPEST * 3
        @depth = depth
        yield
      ensure
        @depth = outer
      end

      def positional(signature, frame, checked)
        spare = signature.rest? && dice.chance?(0.7) ? signature.optional + 1 : dice.within(0..signature.optional)
        signature.parameters.flat_map do |parameter|
          case parameter.kind
          when :required then [bound(parameter, frame, checked)]
          when :optional then (spare -= 1).negative? ? [] : [bound(parameter, frame, checked)]
          when :rest then spare.positive? ? @collections.several(parameter.type, frame) : []
          else []
          end
        end
      end

      def keywords(parameter, frame, checked)
        if parameter.kind == :keyword_rest
          Array.new(dice.below(3)) { [Scalars::Symbols.draw(dice), draw(parameter.type, frame)] }
        elsif parameter.kind == :keyword || (parameter.keyword && dice.chance?(0.6))
          [[parameter.keyword, bound(parameter, frame, checked)]]
        else
          []
        end
      end

      def bound(parameter, frame, checked)
        type = parameter.type
        type = type.alternatives.first if Check::Bound === type && !type.refinement
        called = type.signature if Check::ProcType === type
        part = drawn { called ? @callables.proc_for(called, frame, checked:) : form(type, frame) }
        parameter.binders.each { |binder| frame.binders[binder] = part.value }
        part
      end

      def form(type, frame)
        case type
        when Check::Named then named(type, frame)
        when Check::Bound then fitting(type, frame) { form(type.alternatives.first, frame) }
        when Check::Union then form(member(type.alternatives), frame)
        when Check::Literals then Opaque.of(dice.pick(type.values))
        when Check::Alias then form(type.target, frame)
        else structured(type, frame)
        end
      end

      def structured(type, frame)
        case type
        when Check::Tuple then Tuple.new(type.parts.map { |part| draw(part, frame) })
        when Check::Record
          HashLiteral.new(type.fields.map { |key, its| Pair.new([Opaque.of(key), draw(its, frame)]) })
        when Check::ProcType then @callables.proc_for(type.signature, frame)
        when Check::Duck then @callables.duck(type, frame)
        when Check::Receiver then Opaque.of(nil) # Calls makes it the receiver's twin.
        else type.anything? ? anything(frame) : Runner.abandon
        end
      end

      def anything(frame) = dice.size > Dice::SMALL && dice.chance?(0.06) ? Opaque::OBJECT : form(some_type, frame)

      # Picks a member of a union. A literal has one value, so it is picked less often.
      def member(members)
        plain = members.grep(Check::Literals)
        return dice.pick(plain) if plain.any? && (deep? || (dice.size == Dice::SIMPLEST && dice.chance?(0.5)))

        dice.pick(members).then { |first| plain.include?(first) ? dice.pick(members) : first }
      end

      # A draw that is too small to fit is followed by larger ones.
      def fitting(type, frame, &)
        part = yield
        try = 0
        until (try += 1) == TRIES || fits?(type, part, frame)
          part = dice.sized([dice.size, [try / 3, Dice::MEDIUM].min].max, &)
        end
        part
      end

      def named(type, frame)
        target = type.target
        return fitting(type, frame) { matching(target, frame) } unless Module === target
        return Scalars.draw(target, dice) if Scalars.for(target)

        name = VM::Reflect.label(target)
        @collections.draw(name, type.parts, frame) || STAND_INS[name]&.then { form(Generator.type(_1), frame) } ||
          objects.make(target, type.parts)
      end

      # For a constant that is not a module, and answers `===`.
      def matching(pattern, frame)
        return Scalars.literal(Pattern.of(pattern).sample(dice)) if Regexp === pattern

        klass = VM::Reflect.class_of(pattern.begin || pattern.end) if Range === pattern
        klass = Float if klass.equal?(Integer) && dice.chance?(0.3)
        klass && Scalars.for(klass) ? Scalars.draw(klass, dice) : anything(frame)
      end
    end
  end
end
