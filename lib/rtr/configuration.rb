# frozen_string_literal: true

module RTR
  # The settings behind `RTR.configure`.
  class Configuration
    VERIFY = %i[call boot off].freeze
    CHECKS = %i[residual all none].freeze
    COLUMNS = %i[nullable schema].freeze
    RECORDS = %i[any valid].freeze
    REACTIONS = %i[raise warn].freeze
    SECONDS = (0.001..1e9)
    INERT = [*%w[add log debug info warn error fatal unknown <<].map { |name| "Logger##{name}" },
             "Kernel#puts", "Kernel.puts", "Kernel#warn", "Kernel.warn"].freeze

    def self.current = @current ||= new

    attr_reader :inert, :columns, :records, :cache, :baseline, :rbs_reader
    # Where `:warn` writes, as well as to standard error.
    attr_accessor :logger

    def initialize(environment = ENV)
      @forced_verify = forced(environment, "RTR_VERIFY", VERIFY)
      @forced_checks = forced(environment, "RTR_CHECKS", CHECKS)
      @forced_timeout = forced_seconds(environment, "RTR_TIMEOUT")
      @defaults = { verify: :call, on_refuted: :report, on_violation: :raise }
      @timeout = 5
      @checks = :residual
      @inert = INERT.dup
      @columns = :nullable
      @records = :any
      @verify = @on_refuted = @on_violation = @cache = @baseline = @accepted = @logger = nil
      @deferred = false
    end

    def verify = @forced_verify || @verify || @defaults[:verify]

    def on_refuted = @on_refuted || @defaults[:on_refuted]

    def on_violation = @on_violation || @defaults[:on_violation]

    def checks = @forced_checks || @checks

    # The seconds that a method has, unless it has a `timeout:` of its own.
    def timeout = @forced_timeout || @timeout

    def forced_timeout? = !@forced_timeout.nil?

    def timeout=(seconds)
      @timeout = seconds_for("timeout", seconds)
      changed
    end

    def verify=(mode)
      @verify = one_of(VERIFY, "verify", mode)
      changed
    end

    def checks=(mode)
      @checks = one_of(CHECKS, "checks", mode)
      changed
    end

    def on_refuted=(reaction)
      @on_refuted = reaction_for([:report, *REACTIONS], "on_refuted", reaction)
      changed
    end

    def on_violation=(reaction)
      @on_violation = reaction_for(REACTIONS, "on_violation", reaction)
    end

    def inert=(calls)
      @inert = Array(calls).map(&:to_s)
      changed
    end

    def columns=(mode)
      @columns = one_of(COLUMNS, "columns", mode)
      changed
    end

    def records=(mode)
      @records = one_of(RECORDS, "records", mode)
      changed
    end

    # The directory in which verdicts are kept between runs, or nil for none.
    def cache=(directory)
      require_relative "cache" if directory
      @cache = (File.expand_path(directory) if directory)
    end

    # The file that lists the refutations which are not to be reported, or nil for none.
    def baseline=(path)
      @baseline = (File.expand_path(path) if path)
      @accepted = nil
      changed
    end

    # Whether the methods that are defined from now on take their RBS signatures as contracts.
    def rbs=(wanted)
      @rbs_reader = (rbs_reader || Typed::RBS.new(File.expand_path("sig")) if wanted)
    end

    def rbs = !rbs_reader.nil?

    def accepted = @accepted ||= baseline ? Baseline.read(baseline) : Baseline.new

    # For a framework: `verify`, `on_refuted` and `on_violation`, unless the program sets them.
    def defaults=(settings)
      @defaults = @defaults.merge(settings)
      changed
    end

    def warn(message)
      logger&.warn(message)
      Warning.warn("#{message}\n")
    end

    # Leaves all verification to RTR::Batch, whatever the program configures afterwards.
    def defer
      @deferred = true
      changed
    end

    def deferring
      before = @deferred
      defer
      yield
    ensure
      @deferred = before
      changed
    end

    def verifying? = !@deferred && verify != :off

    def deferred? = @deferred

    def changed = VM::Dependents.notify(:configuration, nil)

    private

    def forced(environment, variable, allowed)
      value = environment[variable]
      one_of(allowed, variable, value.to_sym) unless value.nil? || value.empty?
    end

    def forced_seconds(environment, variable)
      text = environment[variable]
      seconds_for(variable, Float(text, exception: false) || text) unless text.nil? || text.empty?
    end

    def seconds_for(setting, value)
      return value if Numeric === value && SECONDS.cover?(value)

      raise ArgumentError, "#{setting} must be a positive number of seconds, not #{value.inspect}"
    end

    def reaction_for(allowed, setting, reaction)
      reaction.respond_to?(:call) ? reaction : one_of(allowed, setting, reaction, ", or a callable")
    end

    def one_of(allowed, setting, value, others = "")
      return value if allowed.include?(value)

      raise ArgumentError, "#{setting} must be one of #{allowed.join(", ")}#{others}, not #{value.inspect}"
    end
  end
end
