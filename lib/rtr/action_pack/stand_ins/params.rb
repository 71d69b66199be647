# frozen_string_literal: true

module RTR
  module ActionPack
    module StandIns
      # ActionController::Parameters. The value under each key is a ghost field, and may be anything that a query
      # string or a JSON body can hold.
      module Params
        extend Model::Primitives

        SCALAR = "::String or ::Integer or ::Float or %bool"
        NESTED = "::ActionController::Parameters"
        VALUE = "nil or #{SCALAR} or ::Array<#{SCALAR} or #{NESTED}> or #{NESTED}".freeze

        class << self
          def read(params, key)
            named?(key) && !(get(params, :filtered?) && unlisted?(key)) ? get(params, :"key #{key}") : fresh(VALUE)
          end

          def write(params, key, value)
            return unseen(params, :[]=, key, value) unless named?(key) && (value.nil? || scalar?(value))

            set(params, :keys, nil)
            set(params, :"key #{key}", value)
          end

          # A key may be there with no value.
          def key?(params, key) = !read(params, key).nil? || some?

          def fetch(params, key, *default, &block)
            value = read(params, key)
            return value unless value.nil? && some?
            return wrapped(block.call) if block

            default.empty? ? missing : wrapped(default[0])
          end

          def dig(params, key, *keys)
            value = read(params, key)
            keys.empty? || value.nil? ? value : [value].dig(0, *keys)
          end

          def require_key(params, key)
            return key.map { |one| require_key(params, one) } if ::Array === key

            value = read(params, key)
            is_present = ::ActionController::Parameters === value ? some? : value.present?
            is_present || false.equal?(value) ? value : missing
          end

          def permit(params, *filters) = filtered(params, filters, false)

          # It also permits those that are nested in it.
          def permit!(params)
            mark(:permitted_all)
            allow(params)
          end

          def permitted?(params) = get(params, :permitted?) == true || (marked?(:permitted_all) && some?)

          def expect(params, *filters)
            permitted = filtered(params, filters, true)
            values = names_in(filters).map { |key| require_key(permitted, key) }
            values.size == 1 ? values[0] : values
          end

          def maybe(_params) = some?

          def to_h(params)
            fail_with(::ActionController::UnfilteredParameters) unless permitted?(params)

            to_unsafe_h(params)
          end

          def to_unsafe_h(_params) = fresh("::ActiveSupport::HashWithIndifferentAccess")

          # For a mass assignment: each key that was permitted and may be there, with its value. Nested
          # parameters come last, as Hashes.
          def each_permitted(params)
            raise ::ActiveModel::ForbiddenAttributesError unless permitted?(params)

            keys = get(params, :keys) || unsupported("assigns parameters whose keys are not known")
            [false, true].each do |late|
              keys.each { |key| yield key, unwrapped(read(params, key)) if due?(params, key, late) }
            end
          end

          private

          def allow(params) = params.tap { set(params, :permitted?, true) }

          def due?(params, key, late)
            (::ActionController::Parameters === read(params, key)) == late && key?(params, key)
          end

          def unwrapped(value)
            return to_unsafe_h(value) if ::ActionController::Parameters === value
            return value unless ::Array === value && value.any?(::ActionController::Parameters)

            fresh("::Array<::ActiveSupport::HashWithIndifferentAccess>")
          end

          def named?(key) = (::Symbol === key || ::String === key) && constant?(key)

          # A filter also lets through the parts of a value, such as `day(1i)`, and the numbers of a list.
          def unlisted?(key) = key.to_s.match?(/\(|\A-?\d+\z/)

          def scalar?(value) = ::String === value || ::Numeric === value || true.equal?(value) || false.equal?(value)

          def missing = fail_with(::ActionController::ParameterMissing)

          def wrapped(value)
            if ::Array === value && value.any? { |item| ::Hash === item || ::Array === item }
              unsupported("gives `fetch` a default with a Hash or an Array in it")
            end
            return value unless ::Hash === value

            value.empty? ? make(::ActionController::Parameters) : unsupported("gives `fetch` a Hash of defaults")
          end

          def names_in(filters) = filters.flatten.flat_map { |filter| ::Hash === filter ? filter.keys : [filter] }

          # `strict` is for `expect`, to which an Array of Hashes is not as good as a Hash.
          def filtered(params, filters, strict)
            fail_with(::ActionController::UnpermittedParameters) if !strict && params.__rtr_refuses_others? && some?

            permitted = none_permitted
            filters.flatten.each do |filter|
              next keep(permitted, filter, scalar(read(params, filter))) unless ::Hash === filter

              filter.each { |key, shape| keep(permitted, key, shaped(read(params, key), shape, strict)) }
            end
            permitted.tap { set(permitted, :keys, names_in(filters)) }
          end

          def none_permitted = allow(make(::ActionController::Parameters)).tap { set(_1, :filtered?, true) }

          # A key may have several filters, and one that it does not fit takes nothing away.
          def keep(params, key, value)
            unsupported("permits a key that is not a constant") unless named?(key)
            set(params, :"key #{key}", value) unless value.nil?
          end

          def scalar(value) = (value if scalar?(value))

          def shaped(value, shape, strict)
            return (fresh("nil or ::Array<#{SCALAR}>") if ::Array === value) if shape == []
            return list_of(value) if ::Array === value && (!strict || (::Array === shape && ::Array === shape[0]))
            return unless ::ActionController::Parameters === value

            nested(value, shape, strict)
          end

          def list_of(_value) = fresh("::Array<::ActionController::Parameters>")

          # Rails takes keys that are numbers for a list, filters what is under each, and drops the other keys.
          def nested(value, shape, strict)
            return fresh("#{NESTED} all { all.permitted? }") if shape == {} || (strict && ::Array === shape[0])
            return none_permitted.tap { set(_1, :keys, ["0"]) } if !strict && some?

            filtered(value, [shape], strict)
          end
        end
      end
    end
  end
end
