require "rtr"

# Reading rows that nested loops have rewritten must stay within the time limit.
class Rows
  extend RTR::Annotate

  # never proved: Rows#pad  by: Rows.new.pad(2, [0, 3])
  type '(Integer n, Array<Integer> items) -> false', timeout: 0.5
  def pad(n, items)
    rows = [[0]]
    n.times do
      rows << (items + [0])
      rows.each { |row| row << 1 }
    end
    rows[1]&.first == 0 && rows[0].last == 1
  end
end
