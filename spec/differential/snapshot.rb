# frozen_string_literal: true

require_relative "../fuzz/meter"

module Differential
  # The state, at one moment, of all the objects that some values reach.
  class Snapshot
    def self.foreign?(string) = string.encoding == Encoding::BINARY || !string.valid_encoding?

    def initialize(values)
      @states = {}.compare_by_identity
      Fuzz.reach(values).each { |value| state(value)&.then { |state| @states[value] = state } }
      @flags = {}.compare_by_identity
      objects.each { |object| @flags[object] = flags(object) }
    end

    def objects = @states.keys

    def boxes = objects.grep(Runtime)

    # The places that have changed since.
    def changes
      changed = @states.flat_map do |object, before|
        kept = proc { |field, now| field == :contents ? now == before[field] : now.equal?(before[field]) }
        [object].product(state(object).reject(&kept).keys)
      end
      places(changed)
    end

    # The places that a frame lets change: the fields that it names, and the collections that those held.
    def permitted(frame, binders)
      named = frame.flat_map { |binder, fields| [binders.fetch(binder)].product(fields) }
      held = named.map { |box, field| [@states.dig(box, field), :contents] }
      places(named + held)
    end

    def more_unusual_than?(other) = (unusual_places - other.unusual_places).any?

    protected

    # Each object that a premise says an input is not like, and each place that holds one.
    def unusual_places
      @states.flat_map do |object, state|
        held = (object.is_a?(Array) ? state[:contents] : []).product([:contents]) + state.to_a.map(&:reverse)
        [[object, :itself], *held].flat_map do |value, field|
          @flags.fetch(value, []).map { |flag| [object.__id__, field, value.__id__, flag] }
        end
      end
    end

    private

    def places(pairs) = pairs.map { |object, field| [object.__id__, field] }

    def flags(object)
      [(:frozen if object.frozen?), (:default if object.is_a?(Hash) && (object.default || object.default_proc)),
       (:foreign if object.is_a?(String) && Snapshot.foreign?(object))].compact
    end

    def state(object)
      case object
      when Array then { frozen: object.frozen?, contents: object.dup }
      when String then { frozen: object.frozen?, contents: [object.b, object.encoding] }
      when Hash then { frozen: object.frozen?, contents: [object.to_a, object.default, object.default_proc] }
      when Runtime
        { frozen: object.frozen?, **object.instance_variables.to_h { [_1, object.instance_variable_get(_1)] } }
      end
    end
  end
end
