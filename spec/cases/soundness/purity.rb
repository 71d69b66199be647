require "rtr"

# These write nothing, but equal inputs do not give equal results.
class Changeable
  extend RTR::Annotate

  # never proved: Changeable#roll  by: Changeable.new.then { _1.roll == _1.roll }
  type '() -> Integer', pure: true
  def roll = rand(1_000_000)

  # never proved: Changeable#now  by: Changeable.new.then { _1.now == _1.now }
  type '() -> Time', pure: true
  def now = Time.now

  # never proved: Changeable#serial  by: Changeable.new.then { _1.serial == _1.serial }
  type '() -> Integer', pure: true
  def serial = [].object_id
end
