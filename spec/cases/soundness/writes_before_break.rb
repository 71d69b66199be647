require "rtr"

# The round that leaves a loop may change what earlier ones collected.
class A
  extend RTR::Annotate
  # fails: A#m  by: A.new.m(3)
  type "(Integer n) -> Array<Array<Integer> row { row.size == 1 }>"
  def m(n)
    rows = []
    last = nil
    n.times do |i|
      if i == 2 && last
        last << 1
        break
      end
      last = [i]
      rows << last
    end
    rows
  end
end
