# frozen_string_literal: true

# Everything is loaded now, because a first call may come from a trap handler, where nothing can be required.
# Collecting once afterwards costs less than the three collections that would happen meanwhile.
begin
  collector_was_off = GC.disable
  require_relative "rtr/extension"
  require_relative "rtr/version"
  require_relative "rtr/errors"
  require_relative "rtr/vocabulary"
  require_relative "rtr/baseline"
  require_relative "rtr/configuration"
  require_relative "rtr/vm"
  require_relative "rtr/check"
  require_relative "rtr/guard"
  require_relative "rtr/registry"
  require_relative "rtr/annotate"
  require_relative "rtr/comments"
  require_relative "rtr/ignores"
  require_relative "rtr/model"
  require_relative "rtr/typed"
  require_relative "rtr/world"
  require_relative "rtr/sandbox"
  require_relative "rtr/replay"
  require_relative "rtr/solver"
  require_relative "rtr/secrets"
  require_relative "rtr/proposals"
  require_relative "rtr/prover"
  require_relative "rtr/batch"
  require_relative "rtr/frameworks"
ensure
  GC.enable unless collector_was_off
end

# Proves Ruby methods correct, or shows an input that breaks them, just before they first run.
module RTR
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

RTR::VM::Scripts.keep
RTR::Typed.provide_models
RTR::Frameworks.detect
RTR::Comments.listen
