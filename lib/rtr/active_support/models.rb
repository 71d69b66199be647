# frozen_string_literal: true

require "logger"
require "active_support"

module RTR
  # Stand-ins for the few parts of Active Support that proofs cannot read. Its other overrides are followed as they are.
  module ActiveSupport
    DIRECTORY = File.join(File.dirname(::ActiveSupport.method(:gem_version).source_location.first), "")
    # The first version of Rails that the stand-ins have been compared with, and the first that they have not.
    VERSIONS = Gem::Version.new("6.1")...Gem::Version.new("8.2.a")

    class << self
      def install
        Model.provide { |receiver, method| stand_in(receiver, method) }
        Model::Ghosts.provide { |_receiver, name| Model.builtin("Array#sum") if name == "core_sum" }
        Macros.watch([DIRECTORY], %w[delegate])
        ZonedTime.install
        Services.install
        RTR.configuration.inert |= logger_calls
      end

      # The stand-in, unless this version of Rails is one that it has not been compared with.
      def compared(model)
        return model if model.nil? || VERSIONS.cover?(::ActiveSupport.gem_version)

        Model.unfollowed("is part of Rails #{::ActiveSupport.gem_version}, for which this gem has no stand-ins")
      end

      private

      def stand_in(receiver, method)
        path = method.source_location&.first
        return ZonedTime.native_stand_in(receiver, method) unless path
        return Delegation.stand_in(method) unless path.start_with?(DIRECTORY)

        compared(core_stand_in(method) || ZonedTime.stand_in(receiver, method) ||
                 CurrentAttributes.stand_in(receiver, method))
      end

      def core_stand_in(method)
        return unless (bytecode = VM::Bytecode.of(method))

        function = case method.name
                   when :sum then :sum if bytecode.calls?([:orig_sum])
                   when :blank? then :blank? if method.owner == String
                   when :html_safe? then :html_safe? if bytecode.fields.include?(:@html_unsafe)
                   when /html_escape_interpolated_argument\z/ then :escape
                   end
        function && Model::StandIns.call(StandIns::Core, function)
      end

      # From Rails 7.1, `Rails.logger` is a BroadcastLogger, which is not a Logger. Before 7.0 it has its own `add`.
      def logger_calls
        Configuration::INERT.grep(/\ALogger#/).map { |call| "ActiveSupport::Broadcast#{call}" } <<
          "ActiveSupport::LoggerThreadSafeLevel#add"
      end
    end
  end
end

RTR::Model::StandIns.load(File.join(__dir__, "stand_ins"))
%w[current_attributes delegation macros services zoned_time].each { |name| require_relative name }
RTR::ActiveSupport.install
