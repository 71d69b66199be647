# frozen_string_literal: true

require "rtr"

module RTR
  # What the specs that `rtr verify --emit-specs` writes are made of.
  module Counterexamples
    class << self
      # While the block runs, a refuted method can be defined and called, with all of its checks.
      def tolerating
        reaction = RTR.configuration.on_refuted
        RTR.configuration.on_refuted = proc {}
        yield
      ensure
        RTR.configuration.on_refuted = reaction
      end

      # Raises what the call raises. Run-time checks miss a forbidden write, so it also raises if the subject is
      # still refuted. For a property, the block gives the arguments.
      def check(label, &)
        subject = Registry.subjects.find { |candidate| candidate.label == label && candidate.verifiable? }
        raise Error.new("#{label} has no annotation to check", subject: label) unless subject

        tolerating { call(subject, &) }
        result = Batch.verify(subject)
        raise VerificationError.new(results: [result]) if result.refuted?
      end

      private

      # A signature that now refuses the input has mended the method too.
      def call(subject)
        value = yield
        call_property(subject, value) if subject.property_name
      rescue ContractError => e
        raise unless e.blame == :caller && e.subject == subject.label
      end

      def call_property(subject, arguments)
        keywords = subject.guard.original.parameters.any? { |kind, _| kind.start_with?("key") }
        options = keywords && Hash === arguments.last ? arguments.pop : {}
        subject.owner.new.property(*arguments, **options)
      end
    end
  end
end
