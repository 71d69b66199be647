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
      # The same code, burning fuel as it goes. It has no constant conditions, since Ruby 3.1 can compile a
      # `return if false` so that the `ensure` around it is run for ever.
      def fit(code)
        code.gsub(OPENING) { |opening| "#{opening} Fuzz::Meter.burn(binding);" }.gsub(/\b(true|false)\b/, '\1.itself')
      end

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
      pending.concat(held_by(value))
    end
    found.keys
  end

  def self.held_by(value)
    case value
    when Array then value
    when Hash then value.values
    else value.instance_variables.map { |field| value.instance_variable_get(field) }
    end
  end
end
