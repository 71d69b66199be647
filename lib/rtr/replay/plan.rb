# frozen_string_literal: true

module RTR
  class Replay
    # The call that the engine asks for, and the blueprints of its objects. See rust/ir/src/replay.rs.
    class Plan
      attr_reader :world

      def initialize(world, request)
        @world = world
        @request = request
      end

      def receiver = @request[:receiver]

      def positional = @request[:positional]

      def keywords = @request[:keywords]

      def block = @request[:block]

      # The arguments to call a returned proc with.
      def afterwards = @request[:then]

      def overload = @request[:overload]

      # The existing objects that the engine expects the call to write to.
      def written = @request[:written].map { |id| world.find(id) }

      def blueprint(index) = @request[:objects].fetch(index)

      def class_of(blueprint) = world.find(blueprint[:class])

      def stateful?(datum)
        return true unless datum[:kind] == "built"

        blueprint = blueprint(datum[:index])
        !blueprint[:fields].empty? || blueprint[:contents][:kind] != "plain"
      end

      # The value of any datum that is not to be built.
      def existing(datum)
        case datum[:kind]
        when "nil" then nil
        when "bool" then datum[:value]
        when "integer" then Integer(datum[:digits], 10)
        when "float" then [datum[:bits]].pack("Q>").unpack1("G")
        when "rational" then Rational(Integer(datum[:numerator], 10), Integer(datum[:denominator], 10))
        when "symbol" then datum[:name].to_sym
        else world.find(datum.fetch(:object)[:id])
        end
      end

      def native_fields(blueprint) = blueprint[:contents][:fields].to_h { |name, datum| [name.to_sym, existing(datum)] }

      def native_recipe(blueprint) = World::Natives.recipe(class_of(blueprint), native_fields(blueprint))

      # Whether each number and time can be written as it is.
      def exact?
        @request[:objects].all? { _1[:contents][:kind] != "native" || World::Natives.exact?(native_fields(_1)) }
      end

      # For each object whose adapter may not keep its fields as they are given, its index and the test of that.
      def adapted
        @request[:objects].each_with_index.filter_map do |blueprint, index|
          Model.builder_for(class_of(blueprint))&.[](:holds)&.then { |holds| [index, holds] }
        end
      end

      # How many times the call or another object refers to this one.
      def uses(index)
        @uses ||= references(@request.slice(:objects, :receiver, :positional, :keywords, :block, :then)).tally
        @uses.fetch(index, 0)
      end

      def cyclic?(index)
        reached = references(blueprint(index)).uniq
        reached.each { |other| reached.concat(references(blueprint(other)).uniq - reached) }
        reached.include?(index)
      end

      private

      def references(data)
        case data
        when Hash then data[:kind] == "built" ? [data[:index]] : references(data.values)
        when Array then data.flat_map { |item| references(item) }
        else []
        end
      end
    end
  end
end
