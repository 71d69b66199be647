# frozen_string_literal: true

require_relative "../fuzz/meter"

module Differential
  # The state, at one moment, of all the objects that some values reach.
  class Snapshot
    def initialize(values)
      @states = {}.compare_by_identity
      Fuzz.reach(values).each { |value| state(value)&.then { |state| @states[value] = state } }
    end

    def objects = @states.keys

    def boxes = objects.grep(Runtime)

    # Whether all that has changed since is in the frame: the fields that it names, and the Arrays that those held.
    def changed_only?(frame, binders)
      named = frame.flat_map { |binder, fields| [binders.fetch(binder)].product(fields) }
      held = named.map { |box, field| [@states[box][field], :contents] }
      (changes - places(named + held)).empty?
    end

    # Each frozen object, and each place that holds one.
    def frozen_places
      @states.flat_map do |object, state|
        held = (state[:contents].is_a?(Array) ? state[:contents] : []).product([:contents]) + state.invert.to_a
        frozen = held.select { |value, _| @states.dig(value, :frozen) }
        frozen.map { |value, field| [object.__id__, field, value.__id__] } + (state[:frozen] ? [object.__id__] : [])
      end
    end

    private

    def places(pairs) = pairs.map { |object, field| [object.__id__, field] }

    def changes
      changed = @states.flat_map do |object, before|
        kept = proc { |field, now| field == :contents ? now == before[field] : now.equal?(before[field]) }
        [object].product(state(object).reject(&kept).keys)
      end
      places(changed)
    end

    def state(object)
      case object
      when Array, String then { frozen: object.frozen?, contents: object.dup }
      when Hash then { frozen: object.frozen?, contents: object.to_a }
      when Runtime
        { frozen: object.frozen?, **object.instance_variables.to_h { [_1, object.instance_variable_get(_1)] } }
      end
    end
  end
end
