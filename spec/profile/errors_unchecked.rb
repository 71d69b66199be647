# A nil that nothing has tested for, and calls that core classes and lambdas refuse. Each has a twin that is sound.

class Square
  def initialize(side) = @side = side
  def area = @side * @side
  def larger?(other) = size > other.size

  def perimeter
    @sied * 4 # error
  end

  protected

  def size = area
end

def label(count)
  word = "many" if count > 2
  word.size # error
end

def safe_label(count)
  word = "many" if count > 2
  word ? word.size : 0
end

def digit(text)
  text.match(/\d/)[0] # error
end

def safe_digit(text) = text.match?(/\d/) ? text.match(/\d/)[0] : ""

def next_above(list, limit)
  list.find { |item| item > limit } + 1 # error
end

n = ARGV.size
add = ->(left, right) { left + right }
Square.new(1).larger?(Square.new(2))
safe_label(n)
safe_digit("x" * n)
add.call(1, 2)
"a".center(3, "*")
Math.sqrt(n)
case n
when 0 then Square.new(1).perimeter
when 1 then label(n)
when 2 then digit("x" * n)
when 3 then next_above([1, 2], n)
when 4 then Square.new(1).size # error
when 5 then add.call(1) # error
when 6 then "a".center(3, "*", 1) # error
when 7 then Math.sqrt("4") # error
end
