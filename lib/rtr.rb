# frozen_string_literal: true

require_relative "rtr/extension"
require_relative "rtr/version"
require_relative "rtr/errors"
require_relative "rtr/configuration"
require_relative "rtr/vm"
require_relative "rtr/comments"
require_relative "rtr/ignores"
require_relative "rtr/frameworks"

# Proves Ruby methods correct, or shows an input that breaks them, just before they first run.
module RTR
  # A program only listens until it uses one of these.
  %i[Annotate Annotation Baseline Batch Changes Check Condition Contract Counterexample Declaration Expansion Guard
     Ledger Model Obligations Proof Proposals Prover Refutations Registry Replay Result Runs Sandbox Secrets Subject
     Terms Typed Verification Waiting World].each { |name| autoload name, File.expand_path("rtr/verifier", __dir__) }

  class << self
    def configuration = Configuration.current

    # Records all threads while the block runs, and gives that Recording. It is merged into `out`, unless that is nil.
    def record(**settings, &block)
      raise ArgumentError, "RTR.record needs a block" unless block

      require_relative "rtr/recorder"
      Recorder.record(Recorder::Settings.new(**settings), &block)
    end

    def configure
      yield configuration
      configuration.changed
      configuration
    end

    # Verifies what is pending under a label, or all of it, and returns those results.
    def verify(label = nil)
      return [] unless configuration.verifying?

      subjects = Registry.subjects.select { |subject| subject.verified_with?(label) }
      Waiting.during { subjects.filter_map(&:verify) }.tap { |results| Refutations.report(results) }
    end

    # The latest result for each subject that has been verified.
    def results = Registry.results

    def type(owner, name, signature, **options)
      Declaration.new(owner, caller_locations(1, 1).first).type(name, signature, options)
    end

    def var_type(owner, field, type) = Declaration.new(owner, caller_locations(1, 1).first).var_type(field, type)

    def class_invariant(owner, text) = Declaration.new(owner, caller_locations(1, 1).first).invariant(text)

    def pre(owner, name, &block) = Declaration.new(owner, caller_locations(1, 1).first).condition(:pre, name, block)

    def post(owner, name, &block) = Declaration.new(owner, caller_locations(1, 1).first).condition(:post, name, block)

    def type_alias(name, type) = Declaration.new(Object, caller_locations(1, 1).first).type_alias(name, type)

    def property(name, parameters, **options, &block)
      Declaration.new(Class.new, caller_locations(1, 1).first).property(name, parameters, options, block)
    end

    # A loop invariant. Only the verifier reads the block.
    def invariant = nil

    def assert(&fact) = Check::Markers.assert(fact)

    def assume(&fact) = Check::Markers.assume(fact)

    def owns(object) = Check::Ownership.claim(object)
  end
end

RTR.configuration
RTR::VM::Scripts.keep
RTR::Frameworks.detect
RTR::Comments.listen
