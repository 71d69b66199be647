# frozen_string_literal: true

require "rtr"
require_relative "cli/standard"
require_relative "missing_extend"

module RTR
  # The subjects as tests, for RSpec and Minitest.
  module Suite
    # `outcome` gives `[status, message]`, where the status is :passed, :failed or :pending.
    Test = Struct.new(:name, :file, :line, :outcome)

    class << self
      def install
        RTR.configure do |config|
          config.cache ||= ".rtr/cache"
          config.baseline ||= Baseline::DEFAULT
        end
        MissingExtend.watch
        require "rtr/recorder/auto" if ENV["RTR_RECORD"] == "1"
      end

      # Call this once the tests are loaded.
      def tests
        return [] if RTR.configuration.verify == :off

        Batch.load_rest
        Batch.subjects(recorded: false).map do |subject|
          annotation = subject.terms.verified_contracts.first.annotation
          Test.new(subject.label, annotation.file, annotation.line, -> { outcome(Batch.verify(subject)) })
        end
      rescue AnnotationError => e
        [Test.new(e.subject || "an annotation", e.file, e.line, -> { [:failed, e.message] })]
      end

      private

      def outcome(result)
        return [:passed] if result.proved?
        return [:failed, result.reason] if Solver.missing?(result)

        standard = CLI::Standard.new(RTR.configuration.accepted, strict: false)
        [standard.fails?(result) ? :failed : :pending, standard.describe(result)]
      end
    end
  end
end
