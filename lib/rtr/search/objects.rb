# frozen_string_literal: true

module RTR
  class Search
    # Draws instances of the program's classes, as the program could make them: by `new`, and then by public methods.
    class Objects
      TRIES = 4
      # For one object and all that it is made of. Tries within tries would otherwise multiply.
      MOST_TRIES = 40
      MOST_SUBCLASSES = 24
      # Of the ways that have worked to make an instance of one class.
      MOST_KEPT = 8
      # An input has this many objects of its own making. Any more are as plain as can be.
      MOST_NEW = 6
      # A method that fails so often, and has never worked, is no way to prepare an object.
      MOST_FAILURES = 4
      # For each of the sizes of Dice.
      MOST_STEPS = [0, 2, 4, 8, 4].freeze
      NO_STEPS = /\A(initialize|freeze|method_missing|respond_to_missing\?)/
      private_constant :TRIES, :MOST_TRIES, :MOST_SUBCLASSES, :MOST_KEPT, :MOST_NEW, :MOST_FAILURES,
                       :MOST_STEPS, :NO_STEPS

      @made = ObjectSpace::WeakMap.new

      class << self
        def made(object) = @made[object] = true

        def made?(object) = @made.key?(object)
      end

      # Whether a field with a `var_type` may be set directly, to a value that no public method was seen to give it.
      attr_accessor :forcing
      # The latest class of which no instance could be made.
      attr_reader :unmade

      def initialize(generator)
        @generator = generator
        @dice = generator.dice
        @reach = generator.reach
        @messages = Messages.new(generator)
        @classes, @steps, @kept, @telling = Array.new(4) { {}.compare_by_identity }
        @failures = Hash.new(0)
        @forcing = false
        @turn = @tries = @nesting = @new = 0
      end

      # The classes that an instance of the module may have, itself first.
      def classes(mod)
        @classes[mod] ||= begin
          below = VM::Reflect.core?(mod) ? [] : VM::Descendants.of(mod, 200).sort_by { VM::Reflect.label(_1) }
          [mod, *below].grep(Class).select { |klass| Uses.nameable?(klass) }.first(MOST_SUBCLASSES + 1)
        end
      end

      def next_input = @new = 0

      def make(mod, parts, among: classes(mod))
        return any_class if [Class, Module].include?(mod)

        among = simplest(among) if @nesting > 1
        (among.empty? ? 0 : TRIES).times do |try|
          klass = try.zero? && @dice.chance?(0.4) ? among.first : among[(@turn += 1) % among.size]
          try_instance(klass, parts, try.positive?)&.then { |made| return made }
        end
        @unmade = mod
        Runner.abandon
      end

      private

      # A tree comes to an end in the classes that are made of least.
      def simplest(classes)
        classes.group_by { |klass| @messages.needed_by(klass) }.min_by(&:first)&.last || classes
      end

      def try_instance(klass, parts, failed)
        @tries = 0 if (@nesting += 1) == 1
        Runner.attempt { instance(klass, parts, failed) } if (@tries += 1) <= MOST_TRIES
      ensure
        @nesting -= 1
      end

      def any_class
        klass = @dice.pick([String, Integer, *@reach.modules.grep(Class).select { Uses.nameable?(_1) }])
        Opaque.new(Replay::Literal.mod(klass)) { klass }
      end

      def instance(klass, parts, failed)
        return Record.draw(@generator, klass) if Model.builder_for(klass)

        known = reusable(klass, failed) if parts.empty?
        return known if known

        size = (@new += 1) > MOST_NEW ? [@dice.size, Dice::SMALL].min : @dice.size
        instance = @dice.sized(size) { fresh(klass, parts, failed) }
        kept = (@kept[klass] ||= [])
        kept[kept.size < MOST_KEPT ? kept.size : @dice.below(MOST_KEPT)] = instance if parts.empty?
        instance
      end

      # Each new object is made again for each that holds it, and chance may seldom meet what a constructor asks.
      def reusable(klass, failed)
        kept = @kept.fetch(klass, [])
        return kept.min_by { |instance| instance.sites.size } if @new >= MOST_NEW

        @dice.pick(kept) if (failed || @nesting > 1) && @dice.chance?(0.5)
      end

      def fresh(klass, parts, failed)
        maker = @messages.maker(klass, parts, failed:)
        object = Instance.new(klass, maker, []).unfinished
        steps = assignments(klass, object)
        step_count(klass).times { steps.concat(step(klass, object)) }
        Instance.new(klass, maker, steps).tap { |instance| instance.admit(object) }
      end

      def step_count(klass)
        return 0 if @generator.deep? || @new > MOST_NEW || steps_of(klass).empty?

        most = MOST_STEPS[@dice.size] / (@dice.frugal? ? 2 : 1)
        @dice.within(0..[most, telling_steps(klass).any? ? 8 / @nesting : 1].min)
      end

      # The step that the block draws, in a list, if it can be taken.
      def take(object) = [Runner.attempt { yield.tap { |step| step.send_to(object) } }].compact

      # A field with a `var_type` that `new` leaves unset has to be given a value.
      def assignments(klass, object)
        force = forcing && @dice.chance?(0.5) && Evidence.of(klass).declared? && ordinary?(object)
        var_types(klass).flat_map do |field, type|
          frame = Check::Frame.new(object)
          next [] unless force || !(VM::Reflect.field?(object, field) || type.accepts?(nil, frame))

          take(object) { assignment(klass, field, @generator.draw(type, frame)) }
        end
      end

      # What a constructor makes unusual, such as a Hash with a default, may be so in every instance.
      def ordinary?(object)
        Replay::Snapshot.new([object]).objects.none? do |part|
          next part.begin.nil? || part.end.nil? if Range === part
          next true if Hash === part && (part.default_proc || !part.default.nil? || part.compare_by_identity?)

          VM::Reflect.frozen?(part) || (String === part && part.encoding == Encoding::BINARY)
        end
      end

      def var_types(klass) = Check::State.of(klass).var_types.map { |field, text| [field, text.compile(field.name)] }

      def assignment(klass, field, part)
        writer = :"#{field.name.delete_prefix("@")}="
        return Message.new(writer, [part]) if steps_of(klass).include?(writer)

        Message.new(:instance_variable_set, [Opaque.new(field.inspect) { field }, part])
      end

      def step(klass, object)
        name = (@dice.pick(telling_steps(klass)) if @dice.chance?(0.85)) || @dice.pick(steps_of(klass))
        key = [klass.__id__, name]
        return [] if @failures[key] >= MOST_FAILURES && !@dice.chance?(1.0 / @failures[key])

        take(object) { @messages.call(klass, name, object) }.tap { @failures[key] += _1.empty? ? 1 : -MOST_FAILURES }
      end

      # Those that change a field which the subject may read.
      def telling_steps(klass)
        @telling.clear unless @methods_read == @reach.listings.size
        @methods_read = @reach.listings.size
        @telling[klass] ||= @reach.fields_read.then do |read|
          steps_of(klass).select { |name| Evidence.of(klass).usage.changed_by(name).intersect?(read) }
        end
      end

      # A step could store a proc that breaks a `var_type`, and no check would tell.
      def steps_of(klass)
        @steps[klass] ||= begin
          methods = var_types(klass).any? { |_, type| type.behavioural? } ? [] : Evidence.of(klass).definitions
          methods.uniq(&:name).select { |method| step?(klass, method) }.map(&:name)
        end
      end

      # A violation that needs a global to have another value is none, so no step may write one.
      def step?(klass, method)
        VM::Reflect.on_module(klass, :public_method_defined?, method.name) && !method.name.match?(NO_STEPS) &&
          Evidence.of(klass).usage.changes?(method.name) &&
          !RubyVM::InstructionSequence.of(method)&.then { |iseq| VM::Listing.new(iseq).writes_shared? }
      end
    end
  end
end
