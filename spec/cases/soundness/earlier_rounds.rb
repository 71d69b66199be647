require "rtr"

class EarlierRounds
  extend RTR::Annotate

  # Each row is changed in the round after the one that collected it.
  # never proved: EarlierRounds#first_cell  by: EarlierRounds.new.first_cell(3)
  type '(Integer n { n > 2 }) -> Integer r { r == 0 }'
  def first_cell(n)
    rows = []
    previous = nil
    n.times do
      row = [0]
      previous[0] = 1 if previous
      rows << row
      previous = row
    end
    rows[0][0]
  end

  # never proved: EarlierRounds#singletons  by: EarlierRounds.new.singletons([1, 1])
  type '(Array<Integer> items) -> Array<Array<Integer> group { group.size == 1 }>'
  def singletons(items)
    groups = []
    current = nil
    items.each do |item|
      if current
        current << item
      else
        current = [item]
        groups << current
      end
    end
    groups
  end

  # never proved: EarlierRounds#add_to_first  by: EarlierRounds.new.add_to_first(3)
  type '(Integer n { n > 2 }) -> Array'
  def add_to_first(n)
    rows = []
    previous = nil
    n.times do
      previous&.freeze
      previous = []
      rows << previous
    end
    rows[0] << 1
  end
end
