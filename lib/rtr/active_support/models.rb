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
    # The two commonest blanks are named, since matching a pattern makes every query about the String slow.
    STRING_BLANK = Model.new('def blank? = empty? || self == " " || String::BLANK_RE.match?(self)')
    # Any String may be a SafeBuffer, which escapes what is added to it.
    ESCAPING = Model.new(<<~RUBY)
      def escape(text) = String === text ? __rtr_escape(text) : __rtr_unsupported("adds something to a SafeBuffer")
    RUBY
    ESCAPED = %q((String s) -> String r { s.match?(/[&<>"']/) ? r.size >= s.size : r == s })
    GHOSTS = {
      "core_sum" => Model::Ghosts::Ghost.new(Model.builtin("Array#sum")),
      "escape" => Model::Ghosts::Ghost.new(Model.opaque("escapes HTML"), ESCAPED, { pure: true, raises: [] })
    }.freeze
    private_constant :ARRAY_SUM, :STRING_BLANK, :ESCAPING, :ESCAPED, :GHOSTS

    class << self
      def install
        Model.provide { |receiver, method| stand_in(receiver, method) }
        Model::Ghosts.provide { |_receiver, name| GHOSTS[name] }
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
        return ESCAPING if method.name.end_with?("html_escape_interpolated_argument")
        return STRING_BLANK if method.name == :blank? && method.owner == String

        ZonedTime.stand_in(receiver, method)
      end

      # From Rails 7.1, `Rails.logger` is a BroadcastLogger, which is not a Logger. Before 7.0 it has its own `add`.
      def logger_calls
        Configuration::INERT.grep(/\ALogger#/).map { |call| "ActiveSupport::Broadcast#{call}" } <<
          "ActiveSupport::LoggerThreadSafeLevel#add"
      end
    end
  end
end

RTR::ActiveSupport.install
