# frozen_string_literal: true

module RTR
  module ActionPack
    # Chooses the stand-ins for what Rails gives a controller. The rest of that is opaque.
    module Controllers
      METHODS = {
        **%i[params performed? respond_to].to_h { [_1, [_1]] },
        **%i[render redirect_to redirect_back redirect_back_or_to head send_data send_file].to_h do |name|
          [name, [:respond, name.inspect]]
        end
      }.freeze
      FIELDS = { params: "::ActionController::Parameters", performed?: "%bool" }.freeze
      ONLY_FORMATS = "the block of `respond_to` only names formats"
      private_constant :FIELDS, :ONLY_FORMATS

      class << self
        def controller?(mod) = Class === mod && VM::Reflect.below?(mod, ::ActionController::Metal)

        def stand_in(method)
          function, *bound = METHODS[method.name]
          return Helpers.route(method.name) || OPAQUE unless function

          Model::StandIns.call(StandIns::Responses, function, *bound,
                               assumptions: function == :respond_to ? [ONLY_FORMATS] : [])
        end

        def field_type(klass, name) = (FIELDS[name] if controller?(klass) || Helpers.helper?(klass))
      end
    end
  end
end
