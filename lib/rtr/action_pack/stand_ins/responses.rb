# frozen_string_literal: true

module RTR
  module ActionPack
    module StandIns
      # A controller's request and response, of which a proof keeps the `params` and whether it has responded.
      module Responses
        extend Model::Primitives

        # What `respond_to` yields. The block of the format that is chosen runs at once.
        class Formats < BasicObject
          def initialize = @chosen = false

          def chosen? = @chosen

          def method_missing(_format, *, &block)
            return if @chosen || Responses.some?

            @chosen = true
            block&.call(Responses.fresh("%any"))
            nil
          end

          def respond_to_missing?(*) = true
        end

        class << self
          def params(controller) = get(controller, :params)

          # It gives the body, where there is one.
          def performed?(controller) = get(controller, :performed?) && fresh("%any body { body }")

          # A template may do anything, and is not followed.
          def respond(controller, name, *all, &)
            fail_with(::AbstractController::DoubleRenderError) if get(controller, :performed?) && some?

            result = unseen(controller, name, *all, &)
            set(controller, :performed?, true)
            result
          end

          def respond_to(controller, *formats)
            collector = Formats.new
            yield collector if block_given?
            fail_with(::ActionController::UnknownFormat) unless collector.chosen? || (formats.any? && some?)

            controller && fresh("%any")
          end

          def typed(receiver, name, type, *all, &block)
            block.call(fresh("%any")) if block && some?
            all.all? { |value| plain?(value) } || unseen(receiver, name, *all)
            may_raise(::StandardError, "a helper")
            fresh(type)
          end

          private

          def plain?(value) = value.nil? || ::String === value || ::Symbol === value || ::Numeric === value
        end
      end
    end
  end
end
