# Bugs that need the receiver in some state.

class Account
  class Frozen < StandardError; end
  attr_reader :balance

  def initialize(owner, balance = 0)
    @owner = owner
    @balance = balance
    @history = []
    @state = :open
  end

  # bug: Account#deposit NoMethodError
  # raises: Account#deposit Account::Frozen
  def deposit(cents)
    raise Frozen if @state == :locked

    @history << cents
    @balance += cents
  end

  # safe: Account#lock
  def lock = @state = :locked

  # safe: Account#close
  def close
    @state = :closed
    @history = nil
  end

  # bug: Account#entries NoMethodError
  def entries = @history.size

  # safe: Account#owner_initial
  def owner_initial = @owner.upcase

  # bug: Account#share ZeroDivisionError
  def share(cents) = cents / @balance

  # safe: Account#richer_than?
  def richer_than?(other) = balance > other.balance

  # bug: Account#statement NameError
  def statement(format)
    case format
    when :text then "#{@owner}: #{@balance}"
    when :csv then CsvWritr.new(self).to_s
    else raise ArgumentError, "unknown format"
    end
  end

  # bug: Account#notify ArgumentError
  def notify(urgent) = urgent ? send_message("hurry", priorty: 1) : send_message("hello")

  private

  def send_message(text, priority: 0) = "#{priority}#{text}"
end

class Tree
  Node = Struct.new(:key, :left, :right)

  # safe: Tree#insert
  def insert(key)
    @root = put(@root, key)
    self
  end

  # bug: Tree#min NoMethodError
  def min
    node = @root
    node = node.left while node.left
    node.key
  end

  # safe: Tree#include?
  def include?(key)
    node = @root
    node = key < node.key ? node.left : node.right while node && node.key != key
    !node.nil?
  end

  # bug: Tree#successor NoMethodError
  def successor = @root && @root.right.key

  # safe: Tree#height
  def height(node = @root) = node.nil? ? 0 : 1 + [height(node.left), height(node.right)].max

  private

  def put(node, key)
    return Node.new(key) if node.nil?

    key < node.key ? node.left = put(node.left, key) : node.right = put(node.right, key)
    node
  end
end

class Calculator
  def initialize = @stack = []

  # safe: Calculator#push
  def push(number) = @stack.push(number)

  # bug: Calculator#add TypeError
  def add
    raise IndexError, "empty" if @stack.empty?

    @stack.push(@stack.pop + @stack.pop)
  end

  # raises: Calculator#peek IndexError
  def peek = @stack.last || raise(IndexError, "empty")

  # safe: Calculator#negate
  def negate = @stack.empty? ? nil : @stack.push(-@stack.pop)
end

class Timer
  def initialize
    @laps = 0
    @elapsed = 0
  end

  # safe: Timer#start
  def start(now) = @started = now

  # bug: Timer#stop TypeError
  def stop(now)
    @elapsed += now - @started
    @laps += 1
  end

  # bug: Timer#pace ZeroDivisionError
  def pace = @elapsed / @laps
end

class Door
  def initialize = @state = :shut
  def unlock = @state = :unlocked
  def open = (@state = :open if @state == :unlocked)
  def jam = (@state = :jammed if @state == :open)

  # bug: Door#sign NoMethodError
  def sign = { shut: "no", unlocked: "push", open: "enter" }[@state].upcase
end

class Base
  def initialize = @items = []
  def count = @items.size
  # raises: Base#run NotImplementedError
  def run = raise(NotImplementedError)
end

class Child < Base
  def initialize(name) = @name = name

  # bug: Child#summary NoMethodError
  def summary = "#{@name}: #{count}"

  # bug: Child#run ArgumentError
  def run(fast) = fast ? 1 : super
end

class Ring
  def initialize(size)
    raise ArgumentError, "size" unless size.positive?

    @slots = Array.new(size)
    @next = 0
  end

  # safe: Ring#put
  def put(value)
    @slots[@next] = value
    @next = (@next + 1) % @slots.size
  end

  # bug: Ring#oldest NoMethodError
  def oldest = @slots[@next].succ
end

class Graph
  def initialize = @edges = {}

  # safe: Graph#link
  def link(from, to) = (@edges[from] ||= []) << to

  # bug: Graph#degree NoMethodError
  def degree(node) = @edges[node].size

  # raises: Graph#neighbours KeyError
  def neighbours(node) = @edges.fetch(node) { raise KeyError, "no #{node}" }

  # bug: Graph#two_hops NoMethodError
  def two_hops(node) = @edges.key?(node) ? @edges[node].flat_map { |other| @edges[other].dup.sort } : []
end

class Cache
  LIMIT = 3
  def initialize
    @store = {}
    @hits = 0
  end

  # bug: Cache#put NoMethodError
  def put(key, value)
    @store.shfit if @store.size >= LIMIT
    @store[key] = value
  end
end

class Counter
  def initialize = @count = 0

  # bug: Counter#tick NoMethodError
  def tick
    @count += 1
    overflow!(@count) if @count > 4
    @count
  end
end

module Greeter
  # safe: Greeter#greet
  def greet = "hi #{name.upcase}"
end
