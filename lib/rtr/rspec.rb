# frozen_string_literal: true

require "rspec/core"
require_relative "suite"
require_relative "rspec/doubles"
require_relative "rspec/properties"

module RTR
  # An example for each subject, at the place of its annotation, tagged `rtr`.
  module RSpec
    # RSpec has no hook between loading the specs and choosing which to run. This is the call that it makes there.
    module AfterLoading
      def announce_filters
        RSpec.define_examples unless wants_to_quit
        super
      end
    end

    class << self
      def define_examples
        Suite.tests.group_by(&:file).each_value do |tests|
          group = ::RSpec.describe("the contract of", rtr: true, caller: place(tests.first))
          tests.each { |test| define_example(group, test, place(test)) }
        end
      end

      private

      def place(test) = ["#{test.file}:#{test.line}"]

      def define_example(group, test, place)
        group.example(test.name, caller: place) do
          status, message = test.outcome.call
          skip(message) if status == :pending
          next unless status == :failed

          failure = defined?(::RSpec::Expectations) ? ::RSpec::Expectations::ExpectationNotMetError : VerificationError
          raise failure, message, place
        end
      end
    end
  end
end

RTR::Suite.install
RSpec::Core::World.prepend(RTR::RSpec::AfterLoading)
RTR::Check::Named.test_doubles = RTR::RSpec::Doubles
RSpec::Core::ExampleGroup.extend(RTR::RSpec::Properties)
RTR::Model.provide { |_receiver_class, method| RTR::RSpec::Models.for(method) }
