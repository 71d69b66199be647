# needs: active_model
require "rtr"
require "active_model"

# ActiveModel (6.1): the types that cast attributes.
RTR.var_type ActiveModel::Type::Value, :@limit, '::Integer or nil n { n.nil? || 1 <= n <= 8 }'
RTR.var_type ActiveModel::Type::Value, :@precision, '::Integer or nil n { n.nil? || n >= 1 }'
RTR.var_type ActiveModel::Type::Value, :@scale, '::Integer or nil n { n.nil? || n >= 0 }'

# holds: ActiveModel::Type::Boolean#cast_value
RTR.type ActiveModel::Type::Boolean, :cast_value, '(::String value) -> %bool or nil r { r.nil? == value.empty? && (r == false if value == "off") }'

# holds: ActiveModel::Type::Integer#max_value
RTR.type ActiveModel::Type::Integer, :max_value, '() -> ::Integer r { 128 <= r <= 2**64 }'

# holds: ActiveModel::Type::Float#cast_value
RTR.type ActiveModel::Type::Float, :cast_value, '(::String or ::Integer or ::Float value) -> ::Float r { r.nan? if value == "NaN" }'

# holds: ActiveModel::Type::Decimal#float_precision
RTR.type ActiveModel::Type::Decimal, :float_precision, '() -> ::Integer r { 0 <= r <= 16 }'

# not yet proved: ActiveModel::Type::Decimal#apply_scale
RTR.type ActiveModel::Type::Decimal, :apply_scale, '(BigDecimal value { value.finite? }) -> BigDecimal or ::Integer r { (r - value).abs * 2 <= 1 }', timeout: 1
