# frozen_string_literal: true

require "logger"
require "active_support"
require_relative "delegation"
require_relative "macros"
require_relative "zoned_time"

module RTR
  # Models of the few parts of Active Support that proofs cannot read. Its other overrides are followed as they are.
  module ActiveSupport
    DIRECTORY = File.join(File.dirname(::ActiveSupport.method(:gem_version).source_location.first), "")

    # Before Rails 7.1 it reaches Ruby's own `sum` through a refinement.
    ARRAY_SUM = Model.new(<<~RUBY)
      def sum(init = nil, &block)
        return __rtr_core_sum(init || 0, &block) if init || empty? || first.is_a?(Numeric)

        terms = block ? map(&block) : self
        terms.first.is_a?(Numeric) ? terms.__rtr_core_sum(0) : terms.inject(:+) || 0
      end
    RUBY
    CORE_SUM = Model::Ghosts::Ghost.new(Model.builtin("Array#sum"))
    private_constant :ARRAY_SUM, :CORE_SUM

    class << self
      def install
        Model.provide { |receiver, method| stand_in(receiver, method) }
        Model::Ghosts.provide { |_receiver, name| CORE_SUM if name == "core_sum" }
        Macros.watch([DIRECTORY], %w[delegate])
        ZonedTime.install
        RTR.configuration.inert |= logger_calls
      end

      private

      def stand_in(receiver, method)
        path = method.source_location&.first
        return unless path
        return Delegation.stand_in(method) unless path.start_with?(DIRECTORY)
        return ARRAY_SUM if method.name == :sum && VM::Bytecode.of(method)&.calls?([:orig_sum])

        ZonedTime.stand_in(method) if ZonedTime.is?(receiver)
      end

      # From Rails 7.1, `Rails.logger` is one of these, which is not a Logger.
      def logger_calls = %w[add log debug info warn error fatal unknown <<].map { "ActiveSupport::BroadcastLogger##{_1}" }
    end
  end
end

RTR::ActiveSupport.install
