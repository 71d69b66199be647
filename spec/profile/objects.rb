# Mixins, jumps, procs and reflection in one class.

module Loggable
  def self.included(base) = base.extend(ClassMethods)

  module ClassMethods
    # sig: Loggable::ClassMethods#prefix: () -> String
    def prefix = "[#{self}]"
  end

  # sig: Loggable#log: (String) -> String
  def log(text) = self.class.prefix + text
end

module Timed
  # sig: Timed#run: (Integer) -> [Float, Symbol]
  def run(n) = [super, :timed]
end

class Job
  include Loggable
  include Comparable
  prepend Timed
  LIMIT = 3
  NAMES = %w[a b].freeze
  @@count = 0
  @registry = {}

  class << self
    attr_reader :registry

    # sig: Job.build: (Integer) -> Job
    def build(rank) = new(rank).tap { |job| registry[rank] = job }

    # sig: Job.lookup: (Integer) -> Job?
    def lookup(rank) = registry[rank]

    # sig: Job.count: () -> Integer
    def count = @@count
  end

  # sig: Job#rank: () -> Integer
  attr_reader :rank

  def initialize(rank)
    @rank = rank
    @@count += 1
  end

  # sig: Job#run: (Integer) -> Float
  def run(n) = n * 1.5

  # sig: Job#<=>: (Job) -> Integer
  def <=>(other) = rank <=> other.rank

  # sig: Job#before?: (Job) -> bool
  def before?(other) = self < other

  # sig: Job#retrying: () -> (Integer | Symbol)
  def retrying
    tries = 0
    begin
      tries += 1
      raise IOError if tries < rank

      tries
    rescue IOError
      retry if tries < LIMIT
      :gave_up
    end
  end

  # sig: Job#looping: () -> String
  def looping
    i = 0
    loop do
      i += 1
      break i.to_s if i > rank
    end
  end

  # sig: Job#caught: () -> (Symbol | Integer)
  def caught
    catch(:done) do
      throw :done, :early if rank > 1
      rank
    end
  end

  # sig: Job#options: (?verbose: bool) -> String
  def options(verbose: false) = verbose ? "loud" : "quiet"

  # sig: Job#forward: (Integer) -> [Float, Symbol]
  def forward(n) = relay(n)
  def relay(...) = run(...)

  # sig: Job#swap: (Integer, String) -> [String, Integer]
  def swap(a, b)
    a, b = b, a
    [a, b]
  end

  # sig: Job#adder: (Integer) -> Integer
  def adder(n) = make_adder(n).(2)
  def make_adder(n) = ->(m) { m + n }

  # sig: Job#via_method: () -> Array[String]
  def via_method = NAMES.map(&method(:log))

  # sig: Job#config: () -> Integer
  def config
    settings = { port: 80, host: "x" }
    settings[:port]
  end

  # sig: Job#dug: () -> String
  def dug = { db: { host: "x" } }.dig(:db, :host)

  # sig: Job#kind: (Integer) -> Symbol | (String) -> Float | (nil) -> nil
  def kind(value)
    case value
    when Integer then value.even? ? :even : :odd
    when String then value.to_f
    end
  end

  # sig: Job#duck: (Integer) -> Integer | (String) -> Integer
  def duck(value) = value.respond_to?(:length) ? value.length : value.abs

  # sig: Job#shape: () -> Integer
  def shape
    case [rank, [2, 3]]
    in [0, _] then 0
    in [first, [second, *]] then first + second
    end
  end

  # sig: Job#copy: () -> Job
  def copy = dup

  # sig: Job#again: () -> Job
  def again = self.class.new(rank + 1)

  # sig: Job#maybe_block: () -> Integer | () { (Integer) -> String } -> String
  def maybe_block = block_given? ? yield(rank) : rank

  # sig: Job#for_loop: () -> Integer
  def for_loop
    sum = 0
    for i in 1..rank do sum += i end
    sum
  end

  # sig: Job#matched: (String) -> String?
  def matched(text) = (found = text.match(/a(b)/)) ? found[1] : nil

  # sig: Job#fib: (Integer) -> Integer
  def fib(n) = n < 2 ? n : fib(n - 1) + fib(n - 2)

  # sig: Job#message: () -> String
  def message
    raise Failure.new(rank)
  rescue Failure => e
    e.message + e.code.to_s
  end

  # sig: Job#global: () -> Float
  def global = $rate * rank

  # sig: Job#evaled: () -> Integer
  def evaled = instance_eval { @rank }

  # sig: Job#ivar: () -> Integer
  def ivar = instance_variable_get(:@rank)

  # sig: Job#power: () -> Float
  def power = 2.0**rank

  # sig: Job#wrapped: (Integer) -> Array[Integer]
  def wrapped(value) = Array(value)

  # sig: Job#synced: () -> Integer
  def synced = Mutex.new.synchronize { rank }

  # sig: Job#lines: (String) -> Array[String]
  def lines(path) = File.exist?(path) ? File.readlines(path, chomp: true) : []
end

class Failure < StandardError
  # sig: Failure#code: () -> Integer
  attr_reader :code

  def initialize(code)
    super("failed")
    @code = code
  end
end

class Node
  # sig: Node@next: Node?
  attr_accessor :next

  def initialize(rest) = @next = rest

  # sig: Node#length: () -> Integer
  def length = @next ? 1 + @next.length : 1

  # sig: Node#last: () -> Node
  def last
    node = self
    node = node.next while node.next
    node
  end
end

$rate = 0.5
n = ARGV.size
j = Job.build(n)
Job.lookup(n);
Job.count; j.log("x"); j.before?(Job.new(2)); j.retrying; j.looping; j.caught; j.options; j.options(verbose: n > 1)
j.forward(n); j.swap(n, "a"); j.adder(n); j.via_method; j.config; j.dug; j.kind(n); j.kind("1"); j.kind(nil)
j.duck(n); j.duck("a"); j.shape; j.copy; j.again; j.maybe_block; j.maybe_block { |r|
  r.to_s
}; j.for_loop; j.matched("ab")
j.fib(n); j.message; j.global; j.evaled; j.ivar; j.power; j.wrapped(n); j.synced; j.lines(__FILE__)
list = Node.new(Node.new(nil))
list.length; list.last
