# frozen_string_literal: false

# A generator's state is not modelled, so each number may be any, whatever its seed.
class Random
  class Base
    def initialize(seed = 0) = Integer === seed ? __chance("draws a random number") : __unsupported("has an odd seed")
    def rand(limit = __none) = __draw(limit)
  end
end

module Kernel
  def __draw(limit)
    __unsupported("draws from a frozen generator") if __frozen?(self)
    __set(self, :@__state, __some(:integer))
    return rand unless __given?(limit)

    is_range = Range === limit && Integer === limit.begin && Integer === limit.end
    __unsupported("draws a random number below an odd limit") unless is_range || Integer === limit
    raise ArgumentError, "invalid argument" if (is_range ? limit.size : limit) <= 0

    rand(limit)
  end
end
