# frozen_string_literal: true

module RTR
  module ActionPack
    # Chooses the stand-ins for ActionController::Parameters.
    module Parameters
      METHODS = {
        **%i[fetch dig permit permit! permitted? expect to_h to_unsafe_h].to_h { [_1, _1] },
        **%i[key? has_key? include? member?].to_h { [_1, :key?] },
        "[]": :read, "[]=": :write, require: :require_key, required: :require_key, empty?: :maybe
      }.freeze
      SENT = ["`params` has only what a request sent: no file, and no Array in an Array or with a null in it"].freeze
      PARTS = ["a request sends a value in parts, such as `day(1i)`, only for a column of dates or times"].freeze
      FIELDS = { permitted?: "%bool", keys: "nil", filtered?: "nil" }.freeze
      private_constant :SENT, :PARTS, :FIELDS

      class << self
        def parameters?(mod) = VM::Reflect.below?(mod, ::ActionController::Parameters)

        def stand_in(method)
          METHODS[method.name]&.then { Model::StandIns.call(StandIns::Params, _1, assumptions: SENT) } || OPAQUE
        end

        # A stand-in has none of the real one's instance variables.
        def install
          Model.provide { |mod, method| OPAQUE if method.name.start_with?("instance_variable") && parameters?(mod) }
        end

        def field_type(klass, name)
          return unless parameters?(klass)

          name.start_with?("key ") ? StandIns::Params::VALUE : FIELDS[name]
        end

        def ghost(name)
          case name
          when "each_permitted" then Model::StandIns.call(StandIns::Params, :each_permitted, assumptions: PARTS)
          when "refuses_others?"
            Model::StandIns.glue((::ActionController::Parameters.action_on_unpermitted_parameters == :raise).to_s)
          end
        end
      end
    end
  end
end
