# A Struct's own initialize reaches the one that sets its members through super.

Span = Struct.new(:from, :to) do
  def initialize(from, length = 1) = super(from, from + length)

  # sig: Span#width: () -> Integer
  def width = to - from
end

class Tag < Struct.new(:name, :weight)
  def initialize(name) = super(name.to_s, 1.5)

  # sig: Tag#heavy: () -> Float
  def heavy = weight * 2
end

Pair = Struct.new(:left, :right)

class Pair
  def initialize(left, right = "none")
    super
  end

  # sig: Pair#label: () -> String
  def label = right.upcase
end

Options = Struct.new(:depth, :title, keyword_init: true) do
  def initialize(depth: 1, title: "") = super

  # sig: Options#deeper: () -> Integer
  def deeper = depth + 1
end

Tally = Struct.new(:items, :total) do
  def initialize(*)
    super
    self.items ||= []
    self.total = 0
  end

  # sig: Tally#more: () -> Integer
  def more = total + items.size
end

Span.new(1).width
Tag.new(:a).heavy
Pair.new(1).label
Options.new.deeper
Tally.new.more
Span.new(1, 2, 3) # error
