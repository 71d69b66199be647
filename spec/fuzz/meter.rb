# frozen_string_literal: true

module Fuzz
  # Stops a real run that may never end, or whose values grow huge.
  module Meter
    # How many blocks, rounds and methods a run may start.
    FUEL = 400
    LARGEST = 500
    OPENING = /\{ \|[^|]*\||loop \{| do |rescue \w+;|^ *def \w+\([^()]*\)$/
    Exhausted = Class.new(Exception) # rubocop:disable Lint/InheritException -- A program must not rescue it.

    class << self
      # The same code, burning fuel as it goes.
      def fit(code) = code.gsub(OPENING) { |opening| "#{opening} Fuzz::Meter.burn(binding);" }

      # The block's result, or the error that it raises.
      def run
        @fuel = FUEL
        yield
      rescue SystemStackError
        raise Exhausted
      rescue StandardError => e
        # An index that is too large for the machine is outside a verdict's claim.
        e.message.match?(/too big|out of range of integer/) ? raise(Exhausted) : e
      end

      def burn(scope)
        values = Fuzz.reach([scope.receiver, *scope.local_variables.map { |name| scope.local_variable_get(name) }])
        huge = values.any? { |value| value.respond_to?(:size) && value.size > LARGEST }
        raise Exhausted if huge || (@fuel -= 1).negative?
      end
    end
  end

  # The values, and all that their fields and elements hold.
  def self.reach(values)
    found = {}.compare_by_identity
    pending = values.dup
    until pending.empty?
      next if found.key?(value = pending.pop)

      found[value] = true
      pending.concat(value.is_a?(Array) ? value : value.instance_variables.map { value.instance_variable_get(_1) })
    end
    found.keys
  end
end
