# Multiple assignment gives nil to the targets that are left over.

def from_nil
  first, second = nil
  second.succ # error
  first
end

def from_short
  _first, _second, third = [1, 2]
  third.succ # error
end

def from_one(value)
  _first, second = value
  second.succ # error
end

def from_end
  _first, *_middle, last = [1]
  last.succ # error
end

def lookup(key) = key.empty? ? nil : [key, 1]

def from_miss(key)
  _name, count = lookup(key)
  count.succ # error
end

# sig: Object#count_of: (String) -> Integer?
def count_of(key)
  _name, count = lookup(key)
  count
end

# sig: Object#checked: (String) -> Integer
def checked(key)
  name, count = lookup(key)
  name ? count.succ : 0
end

# sig: Object#defaulted: () -> Integer
def defaulted
  _first, second = [1]
  second ||= 2
  second.succ
end

def grown
  list = [1]
  list << 2
  _first, second = list
  second.succ
end

def fields(line)
  _key, value = line.split("=")
  value.strip
end

from_nil
from_short
from_one(1)
from_end
from_miss("a")
count_of("a")
checked("a")
defaulted
grown
fields("a=b")

# sig: Object#matched: (Array[Integer]) -> Integer
def matched(list)
  case list
  in [first, second] then first + second.succ
  in [first] then first
  end
end

def counted(*values)
  first, second = values
  values.size > 1 ? second.succ : first
end

matched([1])
counted(1)
