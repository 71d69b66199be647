# frozen_string_literal: true

module RTR
  # The settings behind `RTR.configure`.
  class Configuration
    VERIFY = %i[call boot off].freeze
    CHECKS = %i[residual all none].freeze
    COLUMNS = %i[nullable schema].freeze
    REACTIONS = %i[raise warn].freeze
    INERT = [*%w[add log debug info warn error fatal unknown <<].map { |name| "Logger##{name}" },
             "Kernel#puts", "Kernel.puts", "Kernel#warn", "Kernel.warn"].freeze

    def self.current = @current ||= new

    attr_reader :on_refuted, :on_violation, :inert, :columns, :cache

    def initialize(environment = ENV)
      @forced_verify = forced(environment, "RTR_VERIFY", VERIFY)
      @forced_checks = forced(environment, "RTR_CHECKS", CHECKS)
      @verify = :call
      @checks = :residual
      @on_refuted = @on_violation = :raise
      @inert = INERT.dup
      @columns = :nullable
      @cache = nil
      @deferred = false
    end

    def verify = @forced_verify || @verify

    def checks = @forced_checks || @checks

    def verify=(mode)
      @verify = one_of(VERIFY, "verify", mode)
      changed
    end

    def checks=(mode)
      @checks = one_of(CHECKS, "checks", mode)
      changed
    end

    def on_refuted=(reaction)
      @on_refuted = reaction_for("on_refuted", reaction)
      changed
    end

    def on_violation=(reaction)
      @on_violation = reaction_for("on_violation", reaction)
    end

    def inert=(calls)
      @inert = Array(calls).map(&:to_s)
      changed
    end

    def columns=(mode)
      @columns = one_of(COLUMNS, "columns", mode)
      changed
    end

    # The directory in which verdicts are kept between runs, or nil for none.
    def cache=(directory)
      require_relative "cache" if directory
      @cache = (File.expand_path(directory) if directory)
    end

    # Leaves all verification to RTR::Batch, whatever the program configures afterwards.
    def defer
      @deferred = true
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

    def reaction_for(setting, reaction)
      reaction.respond_to?(:call) ? reaction : one_of(REACTIONS, setting, reaction, ", or a callable")
    end

    def one_of(allowed, setting, value, others = "")
      return value if allowed.include?(value)

      raise ArgumentError, "#{setting} must be one of #{allowed.join(", ")}#{others}, not #{value.inspect}"
    end
  end
end
