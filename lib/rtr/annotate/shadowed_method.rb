# frozen_string_literal: true

module RTR
  module Annotate
    # The method that an annotation's name would reach without us, such as the `post` of an HTTP client.
    class ShadowedMethod
      def initialize(receiver, name)
        @receiver = receiver
        @name = name
      end

      # Whether a call is meant for that method, and is not an annotation.
      def meant?(arguments, options, block)
        return block && doubtful?(arguments, block) && takes?(arguments.size) if annotation?(arguments, options, block)

        !hidden.nil? || @receiver.__send__(:respond_to_missing?, @name, false)
      end

      private

      # RDL's annotations, which every object may have, are ours too.
      def hidden
        method = VM::Reflect.next_method(Native.class_of(@receiver), @name, Annotate)
        method unless method&.source_location&.first&.start_with?(File.join(File.dirname(__dir__), ""))
      end

      def annotation?(arguments, options, block)
        return block && options.empty? && target?(arguments) if %i[pre post].include?(@name)

        !block && declaration?(*arguments)
      end

      def declaration?(*arguments)
        case [@name, *arguments]
        in [:type, *target, String => signature] then signature.b.include?("->") && target?(target)
        in [:var_type, field, _] then name?(field, /\A@/)
        in [:invariant, String] then true
        in [:predicate, name] then just_defined?(name)
        else false
        end
      end

      # A block that looks at no value, or is about no method that there is, may be a route or a callback.
      def doubtful?(arguments, block)
        block.parameters.empty? || (arguments.size == 1 && !arguments.first.start_with?("self.") &&
          !(Module === @receiver && VM::Reflect.defines?(@receiver, arguments.first.to_sym)))
      end

      def takes?(count)
        kinds = hidden&.parameters&.map(&:first) or return false
        count >= kinds.count(:req) && (kinds.include?(:rest) || count <= kinds.count(:req) + kinds.count(:opt))
      end

      def target?(target)
        *owner, name = target
        target.empty? || (owner.size <= 1 && owner.all?(Module) && name?(name, Guard::Holder::DEFINABLE))
      end

      def name?(name, pattern)
        (Symbol === name || String === name) && name.to_s.scrub.delete_prefix("self.").match?(pattern)
      end

      def just_defined?(name)
        Module === @receiver && Ledger.find(VM::Reflect.home(@receiver))&.last_defined&.last == name
      end
    end
  end
end
