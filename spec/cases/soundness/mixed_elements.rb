require "rtr"

# A guess about elements covers each class of number.

class Mixed
  extend RTR::Annotate

  # never proved: Mixed#reset  by: Mixed.new.reset(20)
  type '(Integer n) -> %bool r { r }'
  def reset(n)
    a = [1.5, -1]
    n.times { a.replace([1.5, -1]) }
    n < 20 || a[1] >= 0
  end

  # never proved: Mixed#store  by: Mixed.new.store(22)
  type '(Integer n) -> %bool r { r }'
  def store(n)
    a = [1, 2.0, 1, 1, 1]
    n.times { |i| a[0] = i <= 20 ? 1.5 : -1 }
    !a[0].is_a?(Integer) || a[0] >= 0
  end

  # never proved: Mixed#in_hash  by: Mixed.new.in_hash(20)
  type '(Integer n) -> %bool r { r }'
  def in_hash(n)
    totals = { rate: 1.5, balance: -1 }
    n.times { totals[:rate] = 2.5 }
    n < 20 || totals[:balance] > 0
  end
end
