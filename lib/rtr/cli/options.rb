# frozen_string_literal: true

require_relative "common_options"

module RTR
  module CLI
    # The arguments of `rtr verify`.
    class Options < CommonOptions
      BANNER = <<~TEXT
        Usage: rtr verify [options] [PATH...]

        Loads the files, and verifies every annotation. A directory means its .rb files, but for the tests.
        The default is the project here: a Rails application, a gem, or lib.
        Exits 0 if nothing is refuted, 1 if something is, and 2 on bad usage or bad input.

        Examples:
          rtr verify lib/clock.rb
          rtr verify --only 'Clock#*' --format json lib

      TEXT

      FORMATS = %i[text json github sarif html].freeze
      private_constant :FORMATS

      attr_reader :dump, :effort, :jobs, :baseline, :emit_specs, :shard

      def initialize(arguments)
        @dump = @jobs = @shard = @baseline = @emit_specs = nil
        @strict = @update_baseline = @watch = false
        @cache = true
        @effort = :audit
        super("verify", arguments)
      end

      def strict? = @strict

      def watch? = @watch

      # The arguments that say how the program is loaded, for another command.
      def loading = [*load_path.map { "-I#{_1}" }, *libraries.map { "-r#{_1}" }, *paths]

      def cache? = @cache

      def update_baseline? = @update_baseline

      def everything? = @patterns.empty? && @exclusions.empty? && @shard.nil?

      # By the name alone, so that a subject stays in its shard whatever else is added.
      def in_shard?(label)
        return true unless @shard

        require "digest/sha2"
        Digest::SHA256.digest(label.gsub(/:0x\h+/, "")).unpack1("N") % @shard.last == @shard.first - 1
      end

      private

      def declare(parser)
        selecting(parser)
        borrowing(parser)
        sharing(parser)
        reporting(parser)
        adopting(parser)
      end

      def borrowing(parser)
        parser.on("--rbs", "take RBS signatures, in sig/ or in comments, as contracts") { borrowed << :rbs }
        parser.on("--sorbet", "take Sorbet's sigs as contracts") { borrowed << :sorbet }
      end

      def sharing(parser)
        parser.on("--no-cache", "neither read nor write .rtr/cache") { @cache = false }
        parser.on("--no-audit", "do not test proofs by real runs") { @effort = :full }
        parser.jobs("the default is one a core") { @jobs = _1 }
        parser.on("--shard I/N", "only the I-th of N parts, counting from 1") { |text| @shard = parse_shard(text) }
      end

      def parse_shard(text)
        index, count = text.match(%r{\A(\d+)/(\d+)\z})&.captures&.map(&:to_i)
        return [index, count] if index && (1..count).cover?(index)

        raise Problem, "--shard takes I/N, with I from 1 to N, not #{text}"
      end

      def adopting(parser)
        parser.on("--baseline FILE", "the known verdicts (the default is .rtr/baseline.json)") { @baseline = _1 }
        parser.on("--update-baseline", "write these verdicts to the baseline, and exit 0") { @update_baseline = true }
        parser.on("--emit-specs DIR", "write counterexamples as specs, or under test/ as Minitest") { @emit_specs = _1 }
      end

      def reporting(parser)
        parser.choice("--format FORMAT", FORMATS, "text (the default), json, github, sarif or html") { @format = _1 }
        parser.on("--watch", "verify again whenever a file is saved") { @watch = true }
        parser.on("--strict", "exit 1 unless everything is proved") { @strict = true }
        parser.choice("--dump STAGE", %i[ir smt], "also print each subject's ir or smt") { @dump = _1 }
      end
    end
  end
end
