# frozen_string_literal: true

require_relative "models"
require_relative "property"

module RTR
  module RSpec
    # Adds `property` to example groups.
    module Properties
      OPTIONS = %i[bound timeout int_bits floats].freeze
      private_constant :OPTIONS

      # The other keywords, and any Symbols, are the example's metadata.
      def property(name, parameters, *tags, **settings, &block)
        raise ArgumentError, "a property needs a name, parameters and a block" unless block && String === parameters

        require "rspec/expectations"
        property = Property.new(Body.new(self, block), parameters, settings.slice(*OPTIONS), caller_locations(1, 1)[0])
        example(name, *tags, { rtr: true, caller:, **settings.except(*OPTIONS) }) { |run| property.check(self, run) }
      end
    end
  end
end
