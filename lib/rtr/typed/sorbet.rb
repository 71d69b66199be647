# frozen_string_literal: true

require_relative "sorbet_wrapper"
require_relative "sorbet_writer"

module RTR
  module Typed
    # Sees through the wrapper that sorbet-runtime puts around a method with a `sig`.
    module Sorbet
      UNKNOWN = Model.opaque("stands for a check of Sorbet's that proofs do not follow")
      MISMATCH = /\A(?:Parameter|Block parameter|Return value)[^:]*: Expected type /n
      private_constant :UNKNOWN, :MISMATCH

      # A value that does not fit a `sig` is as much a bug as one that a core method refuses.
      Replay::Raises.rule { |error| :accidental if error.instance_of?(TypeError) && MISMATCH.match?(error.message.b) }

      @settled = ObjectSpace::WeakMap.new

      class << self
        def behind(method) = signature(method)&.then { |found| Guard.unwrap(found.method) }

        def model(method)
          return UNKNOWN if VM::Reflect.same?(method.owner, SorbetWrapper.singleton_class)

          found = signature(method)
          SorbetWrapper.new(found).model if found && !VM::Reflect.frozen?(found.method.owner)
        end

        def settle(mod)
          VM::Reflect.ancestors(mod).reject { |ancestor| @settled.key?(ancestor) }.each do |ancestor|
            @settled[ancestor] = true
            VM::Reflect.own_names(ancestor).each do |name|
              VM::Reflect.own_method(ancestor, name)&.then { |method| signature(Guard.unwrap(method)) }
            end
          end
        end

        # Makes each `sig` of the project's a contract.
        def lend_all
          return unless defined?(::T::Utils)

          ::T::Utils.run_all_sig_blocks
          own = ObjectSpace.each_object(::T::Private::Methods::Signature).select { |found| current?(found) }
          own.sort_by { |found| found.method.source_location }.each do |found|
            owner = found.method.owner
            Typed.lend(owner, found.method_name, [SorbetWriter.new(owner).write(found)])
          end
        end

        private

        def current?(found)
          path, = found.method.source_location
          method = VM::Reflect.own_method(found.method.owner, found.method_name)
          path && method && Comments.project?(path) && !path.start_with?(library) && found.mode != "abstract" &&
            ::T::Utils.signature_for_method(method).equal?(found)
        end

        # A `sig` that cannot be read is the program's to report, at the method's first call.
        def signature(method)
          return unless method.source_location&.first&.start_with?(library) && Native.method_kind(method) == :block

          ::T::Utils.signature_for_method(method)&.then { |found| found unless found.mode == "abstract" }
        rescue StandardError
          nil
        end

        def library = @library ||= "#{File.dirname(::T::Utils.method(:signature_for_method).source_location.first)}/"
      end
    end
  end
end
