# frozen_string_literal: true

module RTR
  module RSpec
    # Proofs run RSpec's own matchers, so that they mean what they always do. These stand in for its bookkeeping alone.
    module Models
      TEXTS = {
        # It notes the latest matcher, in order to describe an example that has no description.
        "RSpec::Expectations::ExpectationHelper.with_matcher" => "def match(handler, matcher, text) = yield(matcher)",
        "RSpec::Expectations::ExpectationHelper.handle_failure" =>
          "def unmet(*) = raise(::RSpec::Expectations::ExpectationNotMetError)",
        "RSpec::Matchers#aggregate_failures" => "def aggregate(label = nil, metadata = nil) = yield",
        "RSpec::Matchers::BuiltIn::RaiseError#handle_warning" => "def advise(message) = nil",
        # It is kept in the metadata, which proofs cannot read. A trial puts it here.
        "RSpec::Core::ExampleGroup#described_class" => "def described = @rtr_described_class",
        "RSpec::Core::MemoizedHelpers#__init_memoized" =>
          "def forget = @__memoized = ::RSpec::Core::MemoizedHelpers::NonThreadSafeMemoized.new"
      }.freeze
      NAMES = TEXTS.keys.map { |label| label[/\w+\z/].to_sym }.freeze
      OWN_FILE = %r{/rspec/(?:core/\w+|expectations/handler|matchers|matchers/built_in/raise_error)\.rb\z}
      private_constant :TEXTS, :NAMES, :OWN_FILE

      @models = {}

      # Nil for a method that something other than RSpec has defined, which is then run as it is.
      def self.for(method)
        return Model.builtin("Kernel##{method.name}") if exceptions_copy?(method)
        return unless NAMES.include?(method.name) && method.source_location&.first&.match?(OWN_FILE)

        text = TEXTS[VM::Reflect.method_label(method.owner, method.name)]
        text && (@models[text] ||= Model.new(text))
      end

      # `raise_error` calls these, of which Exception has its own copies.
      def self.exceptions_copy?(method)
        Exception.equal?(method.owner) && method.name.start_with?("respond_to") && Native.method_kind(method) == :core
      end
      private_class_method :exceptions_copy?
    end
  end
end
