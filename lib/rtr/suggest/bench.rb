# frozen_string_literal: true

module RTR
  module Suggest
    # Tries contracts on the loaded program. It changes that, so it is only for a fork.
    module Bench
      # For each proof. It is well under what `rtr verify` allows, so that what is printed is proved there too.
      SECONDS = 0.5
      private_constant :SECONDS

      class << self
        def load(statements)
          Batch.ready_to_fork
          statements.each { |statement| TOPLEVEL_BINDING.eval(statement.ruby) }
        end

        # Gives the method this signature and no other, and gives its Subject.
        def declare(target, signature)
          Ledger.find(target.owner)&.[](target.name)&.forget
          RTR.type(target.owner, target.name, signature, others: :allow, timeout: SECONDS)
          Ledger.find(target.owner)[target.name].tap(&:validate)
        end

        # The Result, if it is a proof.
        def proof(target, signature)
          declare(target, signature).verification.prove(effort: :none).then { |result| result if result.proved? }
        rescue Error
          nil
        end

        # Whether the suggestion is proved when all those statements are loaded.
        def holds?(suggestion, statements)
          load(statements) unless @loaded
          @loaded = true
          Batch.verify(Ledger.find(suggestion.target.owner)[suggestion.target.name]).proved?
        rescue Error
          false
        end
      end
    end
  end
end
