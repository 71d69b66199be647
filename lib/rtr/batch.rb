# frozen_string_literal: true

module RTR
  # Verifies a whole program as it is finally loaded, for the command line and the test frameworks.
  module Batch
    @before_fork = []

    class << self
      # The block loads what a child process could not, such as the schema of a database in memory.
      def before_fork(&block) = @before_fork << block

      # Call this before loading the program. From then on nothing is verified at a call, a definition or a label.
      def prepare = RTR.configuration.defer

      # All that can have a verdict. Raises an AnnotationError for any annotation that is malformed.
      def subjects
        Registry.aliases.to_a.each { |name, annotation| annotation.compile(name) }
        Registry.ledgers.each { |ledger| validate(ledger) }
        Registry.subjects.select(&:verifiable?)
      end

      # `dump` is :ir or :smt. A refutation is only returned, whatever `on_refuted` says.
      def verify(subject, dump: nil)
        (subject.verification.standing&.result unless dump) || subject.verification.prove(dump:)
      end

      private

      def validate(ledger)
        label = VM::Reflect.label(ledger.owner)
        stray = ledger.pending.find { |clause| clause.kind == :type }
        stray&.annotation&.reject("no method is defined after this signature", label)
        Check::State.of(ledger.owner).validate(label)
        ledger.subjects.each(&:validate)
      end
    end
  end
end
