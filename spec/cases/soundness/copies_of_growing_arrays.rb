require "rtr"

# A round may copy the Array that the loop appends to.
class A
  extend RTR::Annotate
  # fails: A#copy  by: A.new.copy(2)
  type "(Integer n) -> nil"
  def copy(n)
    items = []
    before = []
    n.times do
      before.replace(items)
      items << "a"
    end
    before.first
  end

  # fails: A#snapshot  by: A.new.snapshot(2)
  type "(Integer n) -> nil"
  def snapshot(n)
    items = []
    saved = {}
    n.times do |i|
      saved[0] = items.dup
      items << i
    end
    saved[0]&.first
  end
end
