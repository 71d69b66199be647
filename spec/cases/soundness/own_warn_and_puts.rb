# frozen_string_literal: true

require "rtr"

# A class's own `warn` is an ordinary method, and has nothing to do with Kernel's.
class Import
  extend RTR::Annotate

  var_type :@warnings, 'Array<String>'

  def initialize = @warnings = []
  def warn(message) = @warnings << message

  # fails: Import#check  by: Import.new.check(-1)
  type '(Integer quantity) -> Integer r { r == old(@warnings.size) }'
  def check(quantity)
    warn("negative quantity") if quantity < 0
    @warnings.size
  end

  # holds: Import#reject
  type '() -> %bool r { r }'
  def reject
    warn("rejected")
    !@warnings.empty?
  end
end
