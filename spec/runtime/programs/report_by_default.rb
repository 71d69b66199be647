# frozen_string_literal: true

# By default a refutation at a first call is reported once, good calls go on, and a bad one is stopped by its check.
require "stringio"
require "rtr"
require_relative "../assertions"
extend Assertions

class Dial
  extend RTR::Annotate

  type '(Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }'
  def turn(x) = x + 1

  type '(Integer x) -> Integer r { r > x }'
  def stay(x) = x
end

$stderr = said = StringIO.new
turned = [Dial.new.turn(7), Class.new(Dial).new.turn(8)]
$stderr = STDERR

same [[8, 9], 1], [turned, said.string.scan("turn(59)").size]
same :callee, (blame { Dial.new.turn(59) })
same ["Dial#stay"], raised(RTR::VerificationError) { RTR.verify }.results.map(&:subject)
raised(RTR::VerificationError) { RTR.type Dial, :stay, '(Symbol) -> nil', verify: :now }
