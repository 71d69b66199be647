# frozen_string_literal: true

require "minitest"
require_relative "suite"

module RTR
  # A test for each subject.
  class ContractTest < ::Minitest::Test
    class << self
      # Minitest asks for these once all the files are loaded.
      def runnable_methods
        @tests ||= Suite.tests.each { |test| define_test(test) }
        super
      end

      private

      # The method is evaluated at the annotation, since that is where Minitest says that a test is.
      def define_test(test)
        maker = VM::Scope.new([]).evaluate("->(test) { proc { judge(test) } }", test.file || __FILE__, test.line || 1)
        name = "test_#{test.name}"
        name += "'" while method_defined?(name)
        define_method(name, &maker.call(test))
      end
    end

    private

    def judge(test)
      status, message = test.outcome.call
      return pass if status == :passed

      raise status == :failed ? ::Minitest::Assertion : ::Minitest::Skip, message, ["#{test.file}:#{test.line}"]
    end
  end
end

RTR::Suite.install
