# frozen_string_literal: true

require_relative "author"
require_relative "engine"
require_relative "false_claims"
require_relative "real_run"
require_relative "shrinker"

module Differential
  # One program: made from a seed, run for real, and then run by the engine in each mode.
  class Trial
    INPUTS = 6
    # The engine gives these reasons only if it is at fault, since a real input does fit.
    FAULTS = /internal error|no (ordinary )?input fits/

    def initialize(seed)
      @random = Random.new(seed)
      @author = Author.new(@random)
      @program = @author.program
      @input, run = choose_input
      @kind = run && FalseClaims.new(@program, run).kinds.sample(random: @random)
      # A pin makes the engine look into an object, which can hide a fault. So some programs have fewer.
      @loose = run && @random.rand < 0.2 ? run.pins.select { @random.rand < 0.6 } : []
      # The two modes with summaries differ little, and are the slowest, so a program is run in one of them.
      @thorough = @random.rand < 0.3
      @claim = run && claim_from(@program, run)
    end

    def source = @claim&.source

    # What the engine made of the real run in each mode: :admitted, :undecided or :wrong, with its reason.
    def run
      return {} unless @claim

      box = Source.load(source)::Box
      modes.to_h { |mode| [mode, judge(@claim, mode, box)] }
    rescue Source::Miscompiled
      {}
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
      claim && judge(claim, mode).first == :wrong
    rescue Source::Miscompiled
      false
    end

    def modes
      program = @claim.program
      # The concrete mode takes its input from the precondition, which cannot say what a block does.
      useless = { "concrete" => program.block || @loose.any?, (@thorough ? "summaries" : "thorough") => true,
                  "signatures" => program.routines.none? { |routine| routine.role == :verified } }
      Engine::MODES.reject { |mode| useless[mode] }
    end

    def judge(claim, mode, box = Source.load(claim.source)::Box)
      Engine.probe(box, mode:, claim: claim.about, trusts_callees: !claim.lies) => { verdict:, reason: }
      return [:wrong, reason || "it rules out what Ruby did"] if verdict == "proved" || reason&.match?(FAULTS)

      [verdict == "refuted" ? :admitted : :undecided, reason || "it goes past the bound"]
    end
  end
end
