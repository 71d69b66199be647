# A stub that subclasses override says nothing of what a call takes or gives.

class Shape
  # sig: Shape#double: () -> Integer
  def double = area * 2
  def title = name.upcase
  def grown = scale(2)
  def drawn = draw(:canvas)

  def area = raise(NotImplementedError)
  def name; end
  def scale = raise NotImplementedError, "#{self.class} must scale"
  def draw; end

  #: () -> Integer
  def corners; end

  #: () -> String
  def colour = raise(NotImplementedError.new("colour"))

  def note; end
  def shout = note.upcase # error
end

class Square < Shape
  def area = 4
  def name = "square"
  def scale(factor) = factor * 4
  def draw(canvas) = canvas
  def corners = 4
  def colour = "red"
end

module Named
  def greeting = nickname.upcase
  def nickname; end
end

class Guest
  include Named

  def nickname = "guest"
end

class Source
  def self.path; end
  def self.file = path.upcase
end

class Feed < Source
  def self.path = "feed"
end

Square.new.scale # error
