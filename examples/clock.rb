# examples/clock.rb
class Clock
  # @rtr (Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }
  def incr_sec(x) = x == 59 ? 0 : x + 1

  # @rtr (Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }
  def incr_min(x) = x == 60 ? 0 : x + 1
end
