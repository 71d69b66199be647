# frozen_string_literal: true

module RTR
  module Bugs
    # The libraries whose values a test may pass, though the project does not load them.
    module Libraries
      FEATURES = { "StringIO" => "stringio", "Date" => "date", "DateTime" => "date", "Set" => "set",
                   "BigDecimal" => "bigdecimal",
                   "ActionController::TestSession" => "action_controller/test_case" }.freeze
      USE = /\b(#{FEATURES.keys.join("|")})[.(\[]/
      private_constant :FEATURES, :USE

      # Those that the line needs, and this process lacks.
      def self.lacking(ruby) = ruby.scan(USE).flatten.reject { Object.const_defined?(_1) }.map(&FEATURES).uniq

      def self.load(ruby) = lacking(ruby).each { |feature| require feature }

      def self.with_requires(ruby) = [*lacking(ruby).map { |feature| "require #{feature.dump}" }, ruby].join("; ")
    end
  end
end
