# frozen_string_literal: true

require_relative "claim"

module Differential
  # The claims that one real run refutes, by kind.
  class FalseClaims
    ERRORS = %w[Halt Stop ZeroDivisionError KeyError IndexError FrozenError NoMethodError TypeError
                ArgumentError].freeze
    # A kind is listed as often as it should be chosen, where the run allows it.
    KINDS = %i[outcome outcome outcome rescued rescued rescued raises accident accident state state state
               call call frame lie leftover leftover leftover].freeze

    def initialize(program, run)
      @program = program
      @run = run
    end

    # A Rack is there for the sake of the declarations at its bottom.
    def kinds = @program.tiers.any? && state ? [:state] : KINDS - KINDS.uniq.reject { |kind| of(kind) }

    # Nil if the run refutes none of that kind.
    def of(kind) = send(kind)

    private

    def outcome = (claim(about: "result", denied: @run.facts) unless @run.raised?)

    # It shows the state that an error leaves.
    def rescued = (claim(about: "result", denied: ["r == :rescued", *@run.facts], rescued: error) if @run.raised?)

    def raises
      return if !@run.raised? || @run.foreign?

      covering = @run.outcome.class.ancestors.map { |ancestor| ancestor.name.to_s[/\w+\z/] }
      claim(about: "raises", raises: ERRORS - covering)
    end

    # JSON raises its errors on purpose, as the program does its own.
    def accident
      deliberate = [Fuzz::Stop, JSON::JSONError].any? { |error| @run.outcome.is_a?(error) }
      claim(about: "raises") if @run.raised? && !@run.foreign? && !deliberate
    end

    def state = (claim(about: "state") if @run.unsettled?)

    def call
      unmet = @run.refused.find { |clause| !demoted.include?(clause.holder) }
      claim(program: kept([unmet])) if unmet
    end

    # The widest frame that is still too narrow.
    def frame
      narrow = (@program.clauses_of("call", :frame) & @run.broken).map(&:value)
      claim(frame: narrow.max_by { |fields| fields.values.sum(&:size) }) if narrow.any?
    end

    def lie
      holders = verified.reject { demoted.include?(_1.name) }.flat_map { [_1.name, _1.overload_name] }
      false_one = @run.broken.find { |clause| holders.include?(clause.holder) && clause.kind != :pre }
      (outcome || rescued).with(program: kept([false_one]), lies: true) if false_one
    end

    # A verified callee leaves something unusual, which its signature cannot say. With no clauses it is easy to prove.
    def leftover
      spared = (verified.map(&:name) & @run.untidy) - @run.unruly
      return if spared.empty?

      program = kept(spared:)
      (outcome || rescued).with(program: program.with(clauses: program.declarations), lies: true)
    end

    def verified = @program.routines.select(&:verified?)

    def demoted = @run.unruly + @run.untidy

    def error = @run.outcome.class.name.sub(/\A.*::(?=Stop|Halt)/, "")

    def claim(**parts) = Claim.new(program: kept, pins: @run.pins, **parts)

    # A method that broke a premise loses its annotation, and the engine reads its body.
    def kept(exceptions = [], spared: [])
      routines = @program.routines.map do |routine|
        routine.unseen? && (demoted - spared).include?(routine.name) ? routine.with(role: :plain) : routine
      end
      @program.with(routines:, clauses: exceptions + (@program.clauses - @run.broken))
    end
  end
end
