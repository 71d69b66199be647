require "rtr"

# A block may leave in ways that no rescue catches.
class A
  extend RTR::Annotate
  # never proved: A#m  by: A.new.m { break }
  type "() { () -> %any } -> %any"
  def m
    yield
    status = "ok"
  rescue Exception
    status = "failed"
  ensure
    status.size
  end
end
