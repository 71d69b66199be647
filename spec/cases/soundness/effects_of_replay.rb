require "rtr"

# A real run goes further than the first violation, and calls methods that the code does not name.
$effects = []

class Noisy
  def inspect = ($effects << :inspect).to_s
  def hash = ($effects << :hash).size
end

class NoisyError < StandardError
  def backtrace = $effects << :backtrace && nil
end

class A
  extend RTR::Annotate

  # holds: A#positive
  type '(Integer n { n > 0 }) -> Integer'
  def positive(n) = n

  # fails: A#after_a_write  by: A.new.after_a_write([])
  type '(Array<Integer> xs) -> %any', pure: true
  def after_a_write(xs)
    xs << 1
    File.write(File::NULL, "")
  end

  # fails: A#cleanup  by: A.new.cleanup(0)
  type '(Integer n) -> %any'
  def cleanup(n)
    positive(n)
  ensure
    File.write(File::NULL, "")
  end

  # fails: A#show  by: A.new.show(Noisy.new)
  type '(Noisy) -> nil'
  def show(x) = [x].inspect

  # never proved: A#fetch  by: A.new.fetch(Noisy.new)  (effects)
  type '(Noisy) -> %any'
  def fetch(x) = {}.fetch(x)

  # fails: A#key  by: A.new.key
  type '() -> nil'
  def key = [Noisy.new].hash

  # fails: A#error  by: A.new.error
  type '() -> nil', raises: []
  def error = raise(NoisyError)
end
