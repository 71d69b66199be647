require "rtr"

# Value objects, trees of plain objects, and small hierarchies.
Point = Struct.new(:x, :y) do
  def +(other) = Point.new(x + other.x, y + other.y)
end

class Span
  extend RTR::Annotate
  include Comparable
  var_type :@from, 'Integer'
  var_type :@to, 'Integer'
  invariant '@from <= @to'
  attr_reader :from, :to

  def initialize(from, to)
    raise ArgumentError, "backwards" if from > to

    @from = from
    @to = to
  end

  def <=>(other) = [from, to] <=> [other.from, other.to]
  def length = to - from

  # holds: Span#&  twin: high) if low <= high ~> high)
  type '(Span other) -> Span or nil r { r.nil? || r.length <= [length, other.length].min }', raises: []
  def &(other)
    low = [from, other.from].max
    high = [to, other.to].min
    Span.new(low, high) if low <= high
  end

  # not yet proved: Span.earliest
  type '(Array<Span> spans { !spans.empty? }) -> Span r { spans.all? { |span| span.from >= r.from } }', timeout: 0.3
  def self.earliest(spans) = spans.min

  # holds: Span.merge  twin: [last.to, span.to].max ~> last.from - 1
  type '(Array<Span> spans) -> Array<Span> r { r.size <= spans.size }', raises: []
  def self.merge(spans)
    spans.sort_by(&:from).each_with_object([]) do |span, merged|
      last = merged.last
      last && span.from <= last.to ? merged[-1] = Span.new(last.from, [last.to, span.to].max) : merged << span
    end
  end

  # holds: Span.cover  twin: new(spans.map(&:from).min, spans.map(&:to).max) ~> new(spans.map(&:from).max, spans.map(&:to).min)
  type '(Array<Span> spans { !spans.empty? }) -> Span', raises: []
  def self.cover(spans) = new(spans.map(&:from).min, spans.map(&:to).max)

  # fails: Span.gaps  by: Span.gaps([Span.new(0, 1), Span.new(0, 1)])
  type '(Array<Span>) -> Array<Span>', raises: []
  def self.gaps(spans) = spans.each_cons(2).map { |a, b| new(a.to, b.from) }
end

class Folder
  extend RTR::Annotate
  var_type :@bytes, 'Integer b { b >= 0 }'
  var_type :@children, 'Array<Folder>'
  var_type :@parent, 'Folder or nil'
  attr_reader :parent, :children, :bytes

  def initialize(bytes, parent = nil)
    @bytes = bytes
    @parent = parent
    @children = []
  end

  # holds: Folder#size  twin: @bytes + @children ~> -@bytes + @children
  type '() -> Integer r { r >= @bytes }'
  def size = @bytes + @children.sum(&:size)

  # holds: Folder#depth  twin: levels += 1 ~> levels -= 1
  type '() -> Integer r { r >= 0 }'
  def depth
    levels = 0
    node = self
    levels += 1 while (node = node.parent)
    levels
  end

  # holds: Folder#root  twin: parent ? parent.root : self ~> parent ? parent : self
  type '() -> Folder r { r.parent.nil? }'
  def root = parent ? parent.root : self

  # holds: Folder#descendants  twin: [child, *child.descendants] ~> child.descendants
  type '() -> Array<Folder> r { r.size >= @children.size }'
  def descendants = children.flat_map { |child| [child, *child.descendants] }

  # holds: Folder#add  twin: children << _1 ~> children.unshift(_1)
  type '(Integer b { b >= 0 }) -> Folder r { r.parent.equal?(self) && children.last.equal?(r) }'
  def add(bytes) = Folder.new(bytes, self).tap { children << _1 }

  # not yet proved: Folder#count
  type '() -> Integer r { r >= 1 }', timeout: 0.3
  def count
    total = 0
    walk { total += 1 }
    total
  end

  # fails: Folder#siblings  by: Folder.new(0).siblings
  type '() -> Array<Folder>'
  def siblings = parent.children - [self]

  def walk(&)
    yield self
    children.each { _1.walk(&) }
  end
end

module Walks
  extend RTR::Annotate
  STEPS = { n: Point.new(0, 1).freeze, s: Point.new(0, -1).freeze, e: Point.new(1, 0).freeze }.freeze

  # holds: Walks.finish  twin: Point.new(0, 0) ~> Point.new(-1, 0)
  type '(Array<:n or :s or :e> moves) -> Point r { r.x >= 0 }'
  def self.finish(moves) = moves.inject(Point.new(0, 0)) { |at, move| at + STEPS.fetch(move) }

  # holds: Walks.neighbours  twin: (0...size) ~> (0..size)
  type '(Integer x, Integer y, Integer n) -> Array<[Integer a { 0 <= a < n }, Integer b { 0 <= b < n }]> r { r.size <= 4 }'
  def self.neighbours(x, y, size)
    [[0, 1], [1, 0], [0, -1], [-1, 0]].map { |dx, dy| [x + dx, y + dy] }.select { |pair| pair.all?(0...size) }
  end

  # holds: Walks.visits  twin: uniq.size ~> uniq.size + 1
  type '(Array<[Integer, Integer]> path) -> Integer r { r <= path.size }'
  def self.visits(path) = path.uniq.size

  # holds: Walks.board  twin: fetch([x, y]) ~> fetch([y, x])
  type '(Integer x, Integer y) -> Symbol r { r == :mine }'
  def self.board(x, y) = { [x, y] => :mine }.fetch([x, y])

  # not yet proved: Walks.mean
  type '(Array<Float f { 0.0 <= f <= 1.0 }> xs { !xs.empty? }) -> Float r { r >= 0.0 }', timeout: 0.3
  def self.mean(xs) = xs.sum / xs.size

  # holds: Walks.normalise  twin: xs.max ~> xs.min
  type '(Array<Integer e { e > 0 }> xs { !xs.empty? }) -> Array<Rational q { 0 < q <= 1 }>'
  def self.normalise(xs) = xs.map { Rational(_1, xs.max) }

  # not yet proved: Walks.stringify
  type '(%any) -> %any', timeout: 0.3
  def self.stringify(value)
    case value
    when Hash then value.to_h { |key, inner| [stringify(key), stringify(inner)] }
    when Array then value.map { stringify(_1) }
    when Symbol then value.to_s
    else value
    end
  end
end
