# frozen_string_literal: true

require_relative "stored_file"

module RTR
  # The verdicts that a project has accepted, by subject.
  #
  #   { "version": 1, "verdicts": { "Clock#tick": "proved", "Clock#back": "refuted" } }
  #
  # It also has `"findings": [...]` once some of those of `rtr check` are accepted.
  class Baseline
    # The file cannot be used. The message names it, and says why.
    class Unreadable < Error; end

    VERSION = 1
    DEFAULT = ".rtr/baseline.json"
    MOST_MEGABYTES = 32
    VERDICTS = %w[proved refuted bounded unknown].freeze
    private_constant :VERDICTS

    class << self
      # An empty one, if there is no such file.
      def read(path)
        return new unless File.exist?(path)

        document = parse(text_in(path).encode(Encoding::UTF_8))
        new(verdicts_in(document), findings_in(document))
      rescue SystemCallError, EncodingError, Unreadable => e
        raise Unreadable, [path, StoredFile.describe(e)].map(&:b).join(": ").force_encoding(Encoding::UTF_8).scrub
      end

      private

      def text_in(path)
        StoredFile.read(path, limit: MOST_MEGABYTES << 20) or raise Unreadable, "it is larger than #{MOST_MEGABYTES} MB"
      end

      def parse(text)
        require "json"
        raise Unreadable, "it is not UTF-8: save it as that" unless text.valid_encoding?

        conflict = text.lines.index { |line| line.start_with?("<<<<<<<") }
        raise Unreadable, "line #{conflict + 1} has an unresolved merge conflict" if conflict

        ::JSON.parse(text)
      rescue ::JSON::ParserError => e
        raise Unreadable, "it is not valid JSON (#{Native.json_problem(text) || e.class})"
      end

      def verdicts_in(document)
        version, verdicts = document.values_at("version", "verdicts") if Hash === document
        if Numeric === version && version > VERSION
          raise Unreadable, "it has version #{version}, and this rtr reads version #{VERSION}: update the gem"
        end
        unless version == VERSION && Hash === verdicts
          raise Unreadable, %(it is not a baseline, which is { "version": #{VERSION}, "verdicts": { ... } })
        end

        verdicts.to_h { |subject, verdict| [subject, known(subject, verdict)] }
      end

      def findings_in(document)
        findings = document.fetch("findings", [])
        Array === findings && findings.all?(String) ? findings : raise(Unreadable, "its findings are no list of texts")
      end

      def known(subject, verdict)
        return verdict.to_sym if VERDICTS.include?(verdict)

        raise Unreadable, "#{subject} has the verdict #{verdict.inspect}, which is not one of #{VERDICTS.join(", ")}"
      end
    end

    def initialize(verdicts = {}, findings = [])
      @verdicts = verdicts
      @findings = findings
    end

    attr_reader :findings

    def [](subject) = @verdicts[subject]

    def excuses?(result)
      return findings.include?(result.finding) if result.finding

      !result.proved? && [:refuted, result.verdict].include?(self[result.subject])
    end

    def lost_proof?(result) = self[result.subject] == :proved && !result.proved?

    def fails?(result, strict: false)
      !result.proved? && !excuses?(result) && (strict || result.refuted? || lost_proof?(result))
    end

    # What it had of the subjects in `keeping` (nil means all) stays, unless there is a new result for them.
    def with(results, keeping:)
      kept = keeping ? @verdicts.slice(*keeping) : @verdicts
      Baseline.new(kept.merge(results.to_h { |result| [result.subject, result.verdict] }), findings)
    end

    def with_findings(names) = Baseline.new(@verdicts, names.uniq)

    # One subject to a line, and sorted, so that changes merge.
    def write(path)
      require "json"
      document = { version: VERSION, verdicts: @verdicts.sort.to_h, findings: (findings.sort if findings.any?) }
      StoredFile.replace(path, "#{::JSON.pretty_generate(document.compact)}\n")
    end
  end
end
