# frozen_string_literal: true

require "digest/sha2"
require_relative "cache/codec"
require_relative "cache/excerpts"
require_relative "cache/facts"
require_relative "cache/fingerprint"
require_relative "cache/mentions"
require_relative "cache/names"
require_relative "cache/question"
require_relative "cache/store"

module RTR
  # Verdicts from earlier runs. Each is kept with every question that it asked of the program, and is used only if
  # the program gives the same answers now.
  class Cache
    # The engine's work is counted, so its other verdicts are the same each time, unless the clock ends them.
    TRANSIENT = %w[no-solver solver-died internal-error].freeze
    private_constant :TRANSIENT

    def self.current
      directory = RTR.configuration.cache
      @current&.directory == directory ? @current : @current = directory && new(directory)
    end

    attr_reader :directory

    def initialize(directory)
      @directory = directory
      @store = Store.new(directory)
      @timed_out = {}
    end

    # The engine's report, if it still holds. Each question is put to `world`, so that its log can back a proof.
    def recall(world) = look_up(world) { |known, line, locals| known.confirm(line, locals, &world.method(:ask)) }

    # The same, but with no log. Answers that many subjects share are checked only once.
    def peek(world)
      before = facts
      report = look_up(world) { |known, line, locals| known.confirm_once(line, locals, world) }
      # A question may have autoloaded something, after which the shared answers are out of date.
      report && !facts.equal?(before) ? recall(world) : report
    end

    # For a process whose program is not quite the one on the disk.
    def read_only! = @read_only = true

    def keep(world, report, result)
      return if @read_only || world.log.awaits_autoload?
      return unless lasting?(world.subject, report)

      Mentions.ask_about(world)
      # A proof that mentions no line is still right when the code has only moved.
      placed = report[:verdict] != "proved" || report[:assumptions].any? { _1[:code] == "assumed" }
      lines = facts.record(world.exchanges, placed)
      report = report.merge(try_again: true) if first_timeout?(world.subject, report)
      @store.write(world.subject.label, lines, Codec.dump(brief(report, world.subject.terms, result))) if lines
    end

    private

    def look_up(world)
      lines, report = @store.read(world.subject.label)
      @names = @facts = nil if @names&.outdated?
      known = facts
      locals = []
      report = (Codec.load(report) if lines&.all? { |line| yield known, line, locals })
      report unless (@timed_out[world.subject.label] = report&.key?(:try_again))
    end

    # A moment's load on the machine must not cost a proof for good, so the clock has to end two runs in a row.
    def first_timeout?(subject, report) = report[:code] == "time-limit" && !@timed_out[subject.label]

    def brief(report, terms, result) = report.merge(checks(terms, result)).reject { |_, item| item.nil? || item == [] }

    # Listing the checks again would mean parsing the signatures. The facts do not cover a `pre`'s line, an overload
    # that is not verified, or a stub.
    def checks(terms, result)
      covered = terms.pres.empty? && terms.posts.empty? && terms.contracts.none?(&:trusted?) && VM::Stubs.none?
      covered ? result.to_h.slice(:checks_removed, :checks_remaining).merge(listed: true) : {}
    end

    def lasting?(subject, report)
      is_hurried = report[:code] == "time-limit" && report[:effort] != "full" && report[:effort] != "audit"
      !subject.label.include?(":0x") && !TRANSIENT.include?(report[:code]) && !is_hurried
    end

    # What is known of the program is forgotten whenever it may have changed.
    def facts
      clock = VM::Dependents.clock
      constants = Proof.constant_count if Proof::COUNTS_CONSTANTS
      return @facts if @facts && @clock == clock && @constants == constants

      @clock = clock
      @constants = constants
      @facts = Facts.new(@names ||= Names.new)
    end
  end
end
