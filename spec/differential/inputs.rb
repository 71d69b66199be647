# frozen_string_literal: true

require_relative "../fuzz/inputs"

module Differential
  # Random inputs of one program's classes. Any Box or Array may be one that was made before, and a few are frozen.
  class Inputs < Fuzz::Inputs
    # What a constructor has frozen, which the engine must find out from that constructor.
    attr_reader :born_frozen

    def initialize(random, program, home, constants)
      super(random)
      @program = program
      @born_frozen = []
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
      shared(:box, 0.25) { fresh = new_box }.tap { furnish(fresh) if fresh && !fresh.frozen? }
    end

    def new_box
      classes = [@home::Box, @home.const_get(@program.constructor&.first || "Box"), @home::Crate]
      pick(classes).new(@random.rand(0..5)).tap { |box| born_frozen.concat(Fuzz.reach([box]).select(&:frozen?)) }
    end

    def furnish(fresh)
      fresh.items = ints unless fresh.items.frozen?
      fresh.link = box if @random.rand < 0.4
    end

    # The Shelf at its bottom holds an Array that the method can reach more directly.
    def rack
      bottom = @home::Shelf.new(pick(@made[:ints] + (@made[:ints].first(1) * 2)) || ints)
      @program.tier_names.inject(bottom) { |inner, name| @home.const_get(name).new(inner) }
    end
  end
end
