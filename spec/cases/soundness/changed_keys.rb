require "rtr"

# A Hash does not find a key that has changed.
class Name < String; end

class A
  extend RTR::Annotate
  # never proved: A#m  by: A.new.m
  type "() -> Integer"
  def m
    key = Name.new("a")
    table = { key => 1 }
    key << "b"
    table["a"]
  end
end
