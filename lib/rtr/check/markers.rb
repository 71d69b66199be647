# frozen_string_literal: true

module RTR
  module Check
    # `RTR.assert` and `RTR.assume` when they are really run.
    module Markers
      class << self
        def assert(fact)
          raise ArgumentError, "RTR.assert needs a block" unless fact
          return unless VM.main_ractor? && (Replay::Session.current || needed?(fact))

          report("assertion", fact) unless holds?(fact)
          nil
        end

        def assume(fact)
          raise ArgumentError, "RTR.assume needs a block" unless fact
          return unless VM.main_ractor?

          session = Replay::Session.current
          return unless session || RTR.configuration.checks == :all
          return if holds?(fact)

          session ? session.abandon : report("assumption", fact)
          nil
        end

        # Notes on each block in the method that its assertions are proved.
        def spare(method, proof)
          bytecode = VM::Bytecode.of(method)
          return unless bytecode&.kind == :method && bytecode.calls?([:assert])

          sequences = [bytecode.iseq]
          sequences.each do |iseq|
            VM::Bytecode.of(iseq).proof_id = VM::Ids.of(proof)
            iseq.each_child { |child| sequences << child }
          end
        end

        private

        def needed?(fact)
          checks = RTR.configuration.checks
          return checks == :all unless checks == :residual

          proof = VM::Ids.find(VM::Bytecode.of(fact)&.proof_id)
          !proof&.covers?(fact.binding.receiver)
        end

        def holds?(fact)
          Check.evaluating(nil) { fact.call }
        rescue NameError => e
          problem = UndefinedNames.new([fact], fact.binding.local_variables).problem_behind(e, fact.binding.receiver)
          problem && raise(AnnotationError.new(problem, file: fact.source_location[0], line: fact.source_location[1]))
        rescue StandardError
          false
        end

        def report(noun, fact)
          place = fact.source_location&.first(2)&.join(":")
          Check.report(Breach.new("false-assertion", :callee, "the #{noun} is false"), place)
        end
      end
    end
  end
end
