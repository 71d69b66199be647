require "rtr"

class Account
  extend RTR::Annotate

  var_type :@balance, 'Integer b { b >= 0 }'

  def initialize
    @balance = 0
  end

  # holds: Account#overdraw
  type '() -> nil', modular: true, modifies: { self: [:@balance] }
  def overdraw
    @balance = -1
    raise "overdrawn"
  end

  # A var_type is shown only on normal exit.
  # holds: Account#audit  assuming after a call that raises
  type '() { (Integer b { b >= 0 }) -> %any } -> nil'
  def audit
    overdraw
  ensure
    yield @balance
  end
end
