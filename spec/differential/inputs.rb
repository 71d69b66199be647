# frozen_string_literal: true

require_relative "../fuzz/inputs"

module Differential
  # Random inputs of one program's classes. Any Box or Array may be one that was made before, and a few are frozen.
  class Inputs < Fuzz::Inputs
    def initialize(random, home, constants)
      super(random)
      @home = home
      @constants = constants
      @made = { box: constants.grep(Runtime), ints: constants.grep(Array) }
    end

    # The receiver comes first.
    def arguments(kinds)
      super(["box", *kinds]).tap do
        own = @made.values.flatten(1).reject { |object| @constants.any? { |constant| constant.equal?(object) } }
        pick(own).freeze if @random.rand < 0.1
      end
    end

    private

    def shared(kind, chance)
      made = @made[kind]
      made.any? && (made.size > 3 || @random.rand < chance) ? pick(made) : yield.tap { |new| made << new }
    end

    def ints = shared(:ints, 0.2) { Array.new(@random.rand(0..3)) { int } }

    def boxes = Array.new(@random.rand(0..3)) { box }

    def box
      fresh = nil
      found = shared(:box, 0.25) { fresh = pick([@home::Box, @home::Box, @home::Crate]).new(@random.rand(0..5)) }
      fresh&.items = ints
      fresh&.link = box if fresh && @random.rand < 0.4
      found
    end
  end
end
