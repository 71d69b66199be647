# frozen_string_literal: true

module RTR
  class Search
    # What may be passed for a parameter that has no type, in a method of one class.
    class Evidence
      # `types` are the likely ones, and `rivals` all that its uses allow. They are guesses unless it is `certain`.
      # The first is `attested` if the program is seen to put it there, or has named the parameter after it.
      # `contest` says, when it is called, whether the program seems to put there what the search cannot make.
      Slot = Struct.new(:types, :rivals, :certain, :attested, :contest) do
        def pick(dice) = dice.chance?(0.5) ? types.first : dice.prefer(types)
      end
      MOST_LIVE = 20
      private_constant :MOST_LIVE

      @known = {}.compare_by_identity

      def self.of(klass) = @known[klass] ||= new(klass)

      def self.neighbours(klass) = (@neighbours ||= Uses::Neighbours.new).of(klass)

      # The methods that the program has given its instances, the nearest first.
      attr_reader :definitions

      def initialize(klass)
        @klass = klass
        @slots = {}
        @definitions = Uses.definitions(klass)
        @declared = Check::State.of(klass).var_types.to_h
      end

      def usage = @usage ||= Uses::Usage.new(@klass, definitions)

      # Those that its methods assign.
      def fields = @fields ||= definitions.flat_map { |method| assigned_by(method) }.uniq

      # Whether every field has a `var_type`, so that an instance is as good however it was made.
      def declared? = @declared.any? && (fields - @declared.keys).empty? && World::Classes.layout(@klass) == :plain

      # Whether it is set by something other than a constructor or a public method, if at all.
      def filled_privately?(field)
        writers = definitions.select { |method| assigned_by(method).include?(field) }.map(&:name)
        return definitions.any? { VM::Bytecode.of(_1)&.calls?([:instance_variable_set]) } if writers.empty?

        writers.none? { |name| name == :initialize || VM::Reflect.visibility(@klass, name) == :public }
      end

      # `place` is as in Usage. `modules` are those that the subject mentions.
      def slot(place, modules)
        @slots[place] ||= begin
          places = destinations(place)
          type = places.filter_map { |each| declared_type(each) }.first
          next_to = { modules:, neighbours: Evidence.neighbours(@klass) }
          type ? Slot.new([type], [], true) : guessed(places, Uses::Guesses.new(usage, places, **next_to))
        end
      end

      private

      def assigned_by(method)
        return [:"@#{method.name.name.chop}"] if Native.method_kind(method) == :writer

        VM::Bytecode.of(method)&.assigned_fields.to_a
      end

      # A parameter that is only handed on, as to `super`, is taken to end in the field of its name.
      def destinations(place)
        found = [place]
        found.each { |from| found.concat(usage.stores.fetch(from, []) - found) }
        found.size == 1 && Array === place && !usage.uses.key?(place) ? [place, :"@#{place.last}"] : found
      end

      def declared_type(place)
        return @declared[place]&.compile(place.name) || recorded(place) if Symbol === place
        return unless Uses::Usage::Elements === place

        collection = declared_type(place.of)
        collection = collection.alternatives.first while Check::Bound === collection
        collection.parts.first if Check::Named === collection && collection.arity == 1
      end

      def recorded(field)
        require_relative "../recorder"
        Recorder::Types.default.held_by(@klass, field)&.then { |type| Generator.type(type.to_s) unless type.vague? }
      rescue Error, SystemCallError, ThreadError
        nil
      end

      def guessed(places, guesses)
        given = classes_of(places.flat_map { |place| usage.literals.fetch(place, []) })
        seen = given.empty? ? held(places) : given
        certain = declared? || one_scalar?(given)
        likely = types(guesses, seen.empty? ? guesses.likely : seen)
        Slot.new(likely, types(guesses, guesses.possible | seen), certain, seen.any? || guesses.namesake.any?,
                 (-> { contested?(guesses) } if seen.empty?))
      end

      def one_scalar?(classes) = classes.size == 1 && !Scalars.for(classes.first).nil?

      def contested?(guesses) = guesses.telling? && companions.any? { _1.nil? || guesses.answers?(_1) }

      # The other libraries' classes that are named in a method which names this one. One that is yet to load is nil.
      def companions
        @companions ||= begin
          near = Evidence.neighbours(@klass).values.flatten
          name = VM::Reflect.label(@klass)[/\w*\z/].to_sym
          paths = near.flat_map { |klass| constants_by_method(klass) }.select { _1.flatten.include?(name) }.flatten(1)
          paths.uniq.flat_map { |path| foreign_class(path) } - near
        end
      end

      def foreign_class(path)
        outer, found = [path.first(1), path].map { |names| VM::ConstantPath.resolve(names.join("::")) }
        return [] unless Module === outer && (found.nil? || Class === found)

        found && VM::Reflect.core?(found) ? [] : [found]
      end

      def constants_by_method(klass)
        methods = [klass, VM::Reflect.singleton(klass)].flat_map { |holder| Evidence.of(holder).definitions }
        methods.filter_map { RubyVM::InstructionSequence.of(_1) }.map { |code| VM::Listing.new(code).constants }
      end

      def held(places)
        found = classes_of(live.flat_map { |fields| fields.values_at(*places) })
        found.empty? ? written(places) : found
      end

      # What the program's code puts there. Where that seems to be several of Ruby's classes, it is not known.
      def written(places)
        classes = places.grep(Symbol).flat_map { |field| World::Inferred.written_classes(@klass, field) }
        classes.uniq.one? ? classes.uniq : classes.uniq.reject { |klass| VM::Reflect.core?(klass) }
      end

      def types(guesses, classes)
        classes.flat_map { |klass| guesses.written(klass) }.uniq.filter_map do |text|
          Generator.type(text)
        rescue AnnotationError
          nil # Its name is private.
        end
      end

      def classes_of(values)
        classes = values.compact.map { |value| VM::Reflect.class_of(value) }.uniq
        classes.select { |klass| Uses.nameable?(klass) }.sort_by { |klass| VM::Reflect.label(klass) }
      end

      def live
        @live ||= ObjectSpace.each_object(@klass).reject { |object| Objects.made?(object) }.first(MOST_LIVE)
                             .map { |object| VM::Reflect.fields(object) }
      end
    end
  end
end
