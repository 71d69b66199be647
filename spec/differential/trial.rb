# frozen_string_literal: true

require_relative "author"
require_relative "engine"
require_relative "false_claims"
require_relative "real_run"
require_relative "shrinker"

module Differential
  # One program: made from a seed, run for real, and then run by the engine.
  class Trial
    INPUTS = 6
    # A program that never ends on one input seldom does on another.
    MOST_USELESS = 3
    # The engine gives these reasons only if it is at fault, since a real input does fit.
    FAULTS = /internal error|no (ordinary )?input fits/
    # How often each mode is chosen, where it is of use. The concrete mode cannot make a false proof.
    MODES = { "summaries" => 8, "thorough" => 3, "signatures" => 16, "bounded" => 4, "concrete" => 1 }.freeze

    # What the engine made of a false claim: its verdict is "proved", "refuted" or "unknown".
    Judgement = Struct.new(:mode, :verdict, :reason) do
      def wrong? = verdict == "proved" || reason.match?(FAULTS)
    end

    # Which of FalseClaims::KINDS its claim is.
    attr_reader :kind

    def initialize(seed)
      @random = Random.new(seed)
      @author = Author.new(@random)
      @program = @author.program
      @input, run = choose_input
      @kind = run && FalseClaims.new(@program, run).kinds.sample(random: @random)
      # A pin makes the engine look into an object, which can hide a fault. So some programs have fewer.
      @loose = run && @random.rand < 0.2 ? run.pins.select { @random.rand < 0.6 } : []
      @claim = run && claim_from(@program, run)
    end

    def source = @claim&.source

    # A Judgement for one mode, or for all. A new program is likelier to find a fault than another mode is.
    def run(all: false)
      return [] unless @claim

      box = Source.load(source)::Box
      chosen = all ? modes.keys : [modes.flat_map { |mode, weight| [mode] * weight }.sample(random: @random)]
      chosen.map { |mode| judge(@claim, mode, box) }
    rescue Source::Miscompiled
      []
    end

    # The text of a small program on which that mode is still wrong.
    def shrunk(mode)
      shrinker = Shrinker.new(@author.parts)
      program = shrinker.program(@program) { |smaller| wrong?(rerun(smaller), mode) }
      shrinker.claim(rerun(program), keep_pins: mode == "concrete") { |claim| wrong?(claim, mode) }.source
    end

    private

    # A run that raises is often a short one, so most of those are passed over.
    def choose_input
      runs = Array.new(INPUTS) { @random.rand(1 << 32) }.lazy.map { |seed| [seed, RealRun.of(@program, seed)] }
      last = nil
      useless = 0
      runs = runs.take_while { |_, run| run || (useless += 1) < MOST_USELESS }
      runs.select(&:last).find { |found| !(last = found).last.raised? || @random.rand < 0.4 } || last
    end

    def claim_from(program, run)
      FalseClaims.new(program, run).of(@kind)&.then { |claim| claim.with(pins: claim.pins - @loose.grep_v(/frozen/)) }
    end

    def rerun(program)
      RealRun.of(program, @input)&.then { |run| claim_from(program, run) }
    rescue SyntaxError
      nil
    end

    def wrong?(claim, mode)
      claim && judge(claim, mode).wrong?
    rescue Source::Miscompiled
      false
    end

    def modes
      return MODES.slice("signatures") if @claim.lies

      MODES.except(*("concrete" unless pinned?), *("signatures" if @claim.program.routines.none?(&:verified?)))
    end

    # The concrete mode takes its input from the precondition, which must then say all that there is to say of it.
    def pinned?
      [@loose, @program.tiers].all?(&:empty?) && [@program.block, @program.constructor, @program.subject.gathers].none?
    end

    def judge(claim, mode, box = Source.load(claim.source)::Box)
      Engine.probe(box, mode:, claim: claim.about, trusts_callees: !claim.lies) => { verdict:, reason: }
      return Judgement.new(mode, "unknown", "it goes past the bound") if verdict == "bounded"

      Judgement.new(mode, verdict, reason || "it rules out what Ruby did")
    end
  end
end
