# The bad value comes from another method, a field, a container or a block.

class Guest
  def initialize = @room = nil
  def check_in(room) = @room = room

  def next_door
    @room + 1 # error
  end

  def floor = @room ? @room / 100 : 0
end

class Cat
  def speak = "mew"
end

class Rock; end

def nickname(id) = id > 1 ? "Al" : nil

def banner(id)
  nickname(id).upcase # error
end

def chorus(things)
  things.map { |thing| thing.speak } # error
end

def with_count = yield(3)

def price(id)
  value = id.even? ? 10 : "ten"
  value.abs # error
end

def lookup(key)
  { "a" => 1 }[key].succ # missed error
end

n = ARGV.size
guest = Guest.new
guest.check_in(101) if n.odd?
guest.floor
case n
when 0, 1 then guest.next_door
when 2 then [n, n - 1].each { |id| banner(id) }
when 3 then chorus([Cat.new, Rock.new])
when 4, 5 then price(n)
when 6 then with_count { |count| count.upcase } # error
when 7 then lookup(n.to_s)
when 8
  name, age = ["Ann", 30]
  name.size + age.length # error
end
