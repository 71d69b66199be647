# needs: active_model
require "rtr"
require "active_model"

# The true claims of active_model.rb, each broken in one place.
RTR.var_type ActiveModel::Type::Value, :@limit, '::Integer or nil n { n.nil? || 1 <= n <= 8 }'
RTR.var_type ActiveModel::Type::Value, :@precision, '::Integer or nil n { n.nil? || n >= 1 }'
RTR.var_type ActiveModel::Type::Value, :@scale, '::Integer or nil n { n.nil? || n >= 0 }'

# fails: ActiveModel::Type::Boolean#cast_value  by: ActiveModel::Type::Boolean.new.cast("no")
RTR.type ActiveModel::Type::Boolean, :cast_value, '(::String value) -> %bool or nil r { r.nil? == value.empty? && (r == false if value == "no") }'

# fails: ActiveModel::Type::Integer#max_value  by: ActiveModel::Type::Integer.new(limit: 1).send(:max_value)
RTR.type ActiveModel::Type::Integer, :max_value, '() -> ::Integer r { 256 <= r <= 2**64 }'

# fails: ActiveModel::Type::Float#cast_value  by: ActiveModel::Type::Float.new.cast("nan")
RTR.type ActiveModel::Type::Float, :cast_value, '(::String or ::Integer or ::Float value) -> ::Float r { r.nan? if value == "nan" }'

# fails: ActiveModel::Type::Decimal#float_precision  by: ActiveModel::Type::Decimal.new(precision: 16).send(:float_precision)
RTR.type ActiveModel::Type::Decimal, :float_precision, '() -> ::Integer r { 0 <= r <= 15 }'

# fails: ActiveModel::Type::Decimal#apply_scale  by: ActiveModel::Type::Decimal.new(scale: 0).send(:apply_scale, BigDecimal("0.5"))
RTR.type ActiveModel::Type::Decimal, :apply_scale, '(BigDecimal value { value.finite? }) -> BigDecimal or ::Integer r { r == value }'
