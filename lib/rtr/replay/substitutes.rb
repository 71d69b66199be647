# frozen_string_literal: true

module RTR
  class Replay
    # Requests like one of the engine's, with a class that a line can name in place of each that it cannot.
    class Substitutes
      MOST = 3
      private_constant :MOST

      def initialize(world, request)
        @world = world
        @request = request
        @relatives = request[:objects].map { |blueprint| relatives(world.find(blueprint[:class])) }
      end

      def requests
        Array.new(@relatives.map(&:size).max.to_i) do |turn|
          objects = @request[:objects].zip(@relatives).map do |blueprint, classes|
            classes.empty? ? blueprint : blueprint.merge(class: @world.id(classes[turn] || classes.first))
          end
          @request.merge(objects:)
        end
      end

      private

      # Those that define the same methods come first.
      def relatives(klass)
        return [] if Names.of(klass)

        bases = VM::Reflect.ancestors(klass).reject { |mod| VM::Reflect.below?(Object, mod) }.select { Names.of(_1) }
        family = bases.first(2).flat_map { |base| [base, *VM::Descendants.of(base)] }.grep(Class).uniq
        names = VM::Reflect.own_names(klass)
        family.select { |other| !VM::Reflect.singleton?(other) && Names.of(other) }
              .min_by(MOST) { |other| [(names - VM::Reflect.own_names(other)).size, VM::Reflect.label(other)] }
      end
    end
  end
end
