require "rtr"

# Whoever calls a block may rescue what it raises, and go on.
class A
  extend RTR::Annotate
  # holds: A#run
  type "() { () -> %any } -> %any", modular: true
  def run = yield

  # fails: A#rescued  by: A.new.rescued
  type "() -> Integer"
  def rescued
    count = 0
    begin
      run { count = nil; raise "stop" }
    rescue RuntimeError
    end
    count
  end

  # holds: A#safely
  type "() { () -> %any } -> %any", modular: true
  def safely
    yield
  rescue RuntimeError
    nil
  end

  # fails: A#swallowed  by: A.new.swallowed
  type "() -> Integer"
  def swallowed = (count = 0; safely { count = nil; raise "stop" }; count)

  # never proved: A#again  by: A.new.again.then { |f| (f.call(1) rescue nil); f.call(0) }
  type "() -> { (Integer) -> Integer }"
  def again = (d = 1; ->(n) { r = 1 / d; d = 0; raise "no" if n > 0; d = 1; r })

  # holds: A#twice
  type "() { () -> %any } -> %any", modular: true
  def twice
    yield
  ensure
    yield
  end

  # fails: A#broken  by: A.new.broken
  type "() -> Integer r { r <= 1 }"
  def broken = (d = 0; twice { d += 1; break }; d)
end
