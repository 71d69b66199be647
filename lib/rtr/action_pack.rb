# frozen_string_literal: true

require_relative "active_support"
require "action_controller"
require "action_view"

module RTR
  # Stand-ins for controllers, their `params` and helpers. What a request sends is an input.
  module ActionPack
    DIRECTORIES = %w[ActionPack ActionView].map do |name|
      File.join(File.dirname(Object.const_get(name).method(:gem_version).source_location.first, 2), "")
    end.freeze
    OPAQUE = Model.opaque("is part of Action Pack, and has no model")

    class << self
      def install
        Model::StandIns.load(File.join(__dir__, "action_pack/stand_ins"))
        %w[controllers helpers parameters requests].each { |name| require_relative "action_pack/#{name}" }
        Model.provide { |receiver, method| ActiveSupport.compared(stand_in(receiver, method)) if own?(method) }
        Model::Ghosts.fields { |klass, name| Parameters.field_type(klass, name) || Controllers.field_type(klass, name) }
        Model::Ghosts.provide { |receiver, name| Parameters.ghost(name) if Parameters.parameters?(receiver) }
        Model::Ghosts.for_includers { |mod, name| ActiveSupport.compared(Helpers.stand_in(mod, name)) }
        Parameters.install
        Requests.install
      end

      def own?(method) = method.source_location&.first&.start_with?(*DIRECTORIES) || false

      private

      def stand_in(receiver, method)
        return Parameters.stand_in(method) if Parameters.parameters?(receiver)
        return Controllers.stand_in(method) if Controllers.controller?(VM::Reflect.home(receiver))

        Helpers.typed(method.name) if VM::Reflect.below?(receiver, ::ActionView::Base)
      end
    end
  end
end

RTR::ActionPack.install
