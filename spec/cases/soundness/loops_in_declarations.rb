require "rtr"

# A declaration says that its loop has ended, which must not be used to show that loop's own invariants.
class Tab
  extend RTR::Annotate
  var_type :@orders, 'Array<Integer>'
  var_type :@total, 'Integer'
  invariant '@total == @orders.sum'

  def initialize(orders)
    @orders = orders
    @total = orders.sum
  end

  # holds: Tab#settle_first
  type '() -> %any'
  def settle_first = @total -= @orders.shift || 0

  # fails: Tab#lose_first  by: Tab.new([1]).lose_first
  type '() -> %any'
  def lose_first = @orders.shift

  # fails: Tab.spread  by: Tab.spread([[1, 0]])
  type '(Array<Array<Integer> row { row.count(&:odd?) == 1 }> rows { !rows.empty? }) -> Integer r { r == 1 }'
  def self.spread(rows) = rows[0].size
end
