# frozen_string_literal: true

module RTR
  class World
    # The classes that a value most likely has, where no annotation and no write gives it any.
    class Likely
      # Of the live instances of a class, and of the classes that they hold in one field.
      MOST_OBJECTS = 50
      MOST_CLASSES = 4
      private_constant :MOST_OBJECTS, :MOST_CLASSES

      # `name` is a field, the same with `[]` for its elements, or only a word. It is asked `call`, which is given an
      # instance of `argument`. With no call, it is expected to be one itself.
      def initialize(mod, name, call, argument)
        @mod = mod
        @field = name.delete_suffix("[]").to_sym if name.start_with?("@")
        @place = @field && name.end_with?("[]") ? Uses::Usage::Elements.new(@field) : @field || [nil, name.to_sym]
        @call = call
        @argument = argument
      end

      def classes
        guesses = guesses_for(@place)
        seen = %i[live given].lazy.map { |source| send(source).select { |klass| guesses.answers?(klass) } }
        few = seen.find { |classes| classes.size.between?(1, MOST_CLASSES) }
        few || by_use(guesses) || by_use(guesses_for(nil)) || []
      end

      private

      def guesses_for(place)
        @usage ||= Uses::Usage.of(@mod)
        @neighbours ||= Uses::Neighbours.new.of(@mod)
        Uses::Guesses.new(@usage, [place].compact, also: [use].compact, modules: [], neighbours: @neighbours)
      end

      # Nil if no class suits all the uses.
      def by_use(guesses)
        return [Proc] if @call == :to_proc
        return [@argument] if @call.nil? && @argument && guesses.answers?(@argument)
        return [] unless guesses.telling?

        likely = guesses.likely
        is_operand = likely.include?(@argument) && @call.match?(/\A[^\w\[]/) && @call != :<<
        is_operand ? [@argument] : likely.first&.then { [_1] }
      end

      # What the class's library puts there.
      def given
        type = @field && Profiles.held_by(Profiles.of_library(@mod), @mod, @field)
        types = @place == @field ? [type].compact : type&.members.to_a.flat_map(&:arguments)
        types.flat_map(&:classes).uniq - [NilClass]
      end

      # What is looked up by anything but a number is a Hash.
      def use
        is_key = Uses::Guesses::LOOKUPS.include?(@call) && @argument && ![Integer, Range, Regexp].include?(@argument)
        Uses::Usage::Use.new(@call, ([:key] if is_key)) if @call
      end

      def live
        return [] unless @field && Class === @mod && !VM::Reflect.singleton?(@mod)

        values = ObjectSpace.each_object(@mod).first(MOST_OBJECTS).map { |object| Native.slot(object, @field) }
        values = values.grep(Array).flat_map { |array| Values.core(Array, array, :first, 4) } unless @place == @field
        values.compact.map { |value| VM::Reflect.class_of(value) }.uniq.sort_by { |klass| VM::Reflect.label(klass) }
      end
    end
  end
end
