require "rtr"

# Seats are handed out from the last party to the first, so the votes still in play can run out before the parties do.
module SeatShares
  extend RTR::Annotate

  # fails: SeatShares.apportion  by: SeatShares.apportion(4, [0, 1])
  type '(Integer seats { seats >= 0 }, Array<Integer v { v >= 0 }> votes { votes.sum > 0 }) -> Array<Integer> r { r.sum == seats }'
  def self.apportion(seats, votes)
    waiting = votes.is_a?(Numeric) ? Array.new(votes, 1) : votes.dup
    won = []
    until waiting.empty?
      in_play = waiting.inject(0, :+)
      won.unshift((seats * waiting.pop / in_play).truncate)
      seats -= won.first
    end
    won
  end

  # not yet proved: SeatShares.apportion_fixed
  type '(Integer seats { seats >= 0 }, Array<Integer v { v >= 0 }> votes { votes.sum > 0 }) -> Array<Integer> r { r.sum == seats }', timeout: 1
  def self.apportion_fixed(seats, votes)
    waiting = votes.is_a?(Numeric) ? Array.new(votes, 1) : votes.dup
    won = []
    until waiting.empty?
      in_play = waiting.inject(0, :+)
      own = waiting.pop
      won.unshift(in_play > 0 ? (seats * own / in_play).truncate : 0)
      seats -= won.first
    end
    won
  end
end
