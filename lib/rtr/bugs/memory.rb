# frozen_string_literal: true

module RTR
  module Bugs
    # Keeps the outcome of each job, so that a second run does only those whose files have changed.
    #
    # A finding that may hold a value of the tests' is not kept, and so its job is done again.
    class Memory
      # With no directory it keeps nothing.
      def initialize(directory)
        @store = directory && Cache::Store.new(directory)
      end

      # The job's findings.
      def recall(job)
        key = "check #{job.label} #{Digest::SHA256.hexdigest(job.given.inspect)}"
        known(key) || Batch.ready_to_fork.then { job.run }.then do |findings, files|
          findings = findings.map { |finding| screen(finding) }
          keep(key, findings, files) if job.storable? || findings.empty?
          findings
        end
      end

      private

      def known(key)
        files, findings = @store&.read(key)
        return unless files&.all? { |line| decode(line).then { |path, digest| Runs.digest_of(path) == digest } }

        decode(findings).map { |fields| Finding.new(**fields, basis: fields[:basis].to_sym) }
      end

      def keep(key, findings, files)
        records = findings.map { |finding| finding.to_h.merge(basis: finding.basis.name) }
        @store&.write(key, files.map { encode([_1, Runs.digest_of(_1)]) }, encode(records)) if files.any?
      end

      def screen(finding)
        source = File.binread(finding.file)
        message = Model.redacted(finding.message, finding.ruby.to_s)
        hidden = Secrets.new([], [source]).hide({ message:, **finding.to_h.slice(:ruby, :request) })
        Finding.new(**finding.to_h, **hidden)
      end

      def encode(data) = Cache::Codec.dump(data)

      def decode(text) = Cache::Codec.load(text)
    end
  end
end
