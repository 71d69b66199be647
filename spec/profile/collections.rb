# The methods of Array, Hash and Enumerable that applications use most.

require "set"
require "json"
require "forwardable"
require "time"

Item = Struct.new(:name, :cents, keyword_init: true) do
  # sig: Item#label: () -> String
  def label = "#{name}: #{cents}"
end

class Basket
  include Enumerable
  extend Forwardable
  def_delegators :@items, :size, :empty?

  # sig: Basket@items: Array[Item]
  def initialize = @items = []

  # sig: Basket#<<: (Item) -> Basket
  def <<(item)
    @items << item
    self
  end

  def each(&block) = @items.each(&block)

  # sig: Basket#total: () -> Integer
  def total = @items.sum(&:cents)

  # sig: Basket#names: () -> Array[String]
  def names = map(&:name)

  # sig: Basket#cheapest: () -> Item?
  def cheapest = min_by(&:cents)

  # sig: Basket#count_items: () -> Integer
  def count_items = size

  # sig: Basket#index: () -> Hash[String, Item]
  def index = @items.to_h { |item| [item.name, item] }

  # sig: Basket#prices: () -> Hash[String, Float]
  def prices = index.transform_values { |item| item.cents / 100.0 }

  # sig: Basket#split: () -> [Array[Item], Array[Item]]
  def split = @items.partition { |item| item.cents > 100 }

  # sig: Basket#numbered: () -> Array[String]
  def numbered = @items.each_with_index.map { |item, i| "#{i + 1}. #{item.label}" }

  # sig: Basket#ranks: () -> Array[Integer]
  def ranks = @items.map.with_index(1) { |_item, i| i }

  # sig: Basket#by_initial: () -> Hash[Symbol, Array[Item]]
  def by_initial
    @items.each_with_object(Hash.new { |hash, key| hash[key] = [] }) { |item, groups| groups[item.name.to_sym] << item }
  end

  # sig: Basket#product: () -> Integer
  def product = @items.inject(1) { |acc, item| acc * item.cents }

  # sig: Basket#reduced: () -> Integer
  def reduced = @items.map(&:cents).reduce(0, :+)

  # sig: Basket#mean: () -> Float
  def mean = @items.sum(0.0) { |item| item.cents } / size

  # sig: Basket#dear: () -> Array[String]
  def dear = @items.filter_map { |item| item.name if item.cents > 5 }

  # sig: Basket#letters: () -> Array[String]
  def letters = @items.flat_map { |item| item.name.chars }

  # sig: Basket#counts: () -> Hash[String, Integer]
  def counts = names.tally

  # sig: Basket#json: () -> String
  def json = JSON.generate(counts)

  # sig: Basket#unique: () -> Set[String]
  def unique = names.to_set

  # sig: Basket#memo: () -> Integer
  def memo = @memo ||= total * 2

  # sig: Basket#pairs: () -> Array[[String, Integer]]
  def pairs = @items.map { |item| [item.name, item.cents] }

  # sig: Basket#sorted: () -> Array[String]
  def sorted = counts.sort_by { |name, count| [-count, name] }.map(&:first)

  # sig: Basket#chunks: () -> Array[Array[Item]]
  def chunks = @items.each_slice(2).to_a

  # sig: Basket#present: () -> Array[Integer]
  def present = [1, nil, size].compact

  # sig: Basket#flat: () -> Array[Item]
  def flat = chunks.flatten

  # sig: Basket#stamp: () -> String
  def stamp = Time.now.iso8601

  # sig: Basket#rounded: () -> Integer
  def rounded = mean.round

  # sig: Basket#rounded2: () -> Float
  def rounded2 = (total / 3.0).floor(2).to_f

  # sig: Basket#biggest: () -> Integer
  def biggest = [total, 0].max

  # sig: Basket#any_free?: () -> bool
  def any_free? = any? { |item| item.cents.zero? }

  # sig: Basket#lazy_names: () -> Array[String]
  def lazy_names = @items.lazy.map(&:name).first(2)

  # sig: Basket#merged: () -> Hash[String, Integer | Float]
  def merged = counts.merge(prices)

  # sig: Basket#inverse: () -> Hash[Integer, String]
  def inverse = counts.invert

  # sig: Basket#fetched: (String) -> Integer
  def fetched(name) = counts.fetch(name, 0)

  # sig: Basket#tapped: () -> Array[Symbol]
  def tapped = [].tap { |list| list << :a }

  # sig: Basket#thened: () -> String
  def thened = total.then { |cents| format("%.2f", cents) }

  # sig: Basket#quot: () -> [Integer, Integer]
  def quot = total.divmod(100)

  # sig: Basket#filled: () -> Array[Float]
  def filled = Array.new(size) { |i| i * 0.5 }

  # sig: Basket#grid: () -> Array[Array[Integer]]
  def grid = Array.new(2) { Array.new(2, 0) }

  # sig: Basket#squares: () -> Array[Integer]
  def squares = (1..size).map { _1 * _1 }

  # sig: Basket#clamped: () -> Integer
  def clamped = total.clamp(0, 10)

  # sig: Basket#root: () -> Float
  def root = Math.sqrt(total)
end

b = Basket.new
b << Item.new(name: "tea", cents: ARGV.size)
b.total; b.names; b.cheapest; b.count_items; b.index; b.prices; b.split; b.numbered; b.ranks; b.by_initial; b.product
b.reduced; b.mean; b.dear; b.letters; b.counts; b.json; b.unique; b.memo; b.pairs; b.sorted; b.chunks; b.present; b.flat
b.stamp; b.rounded; b.rounded2; b.biggest; b.any_free?; b.lazy_names; b.merged; b.inverse; b.fetched("a"); b.tapped
b.thened; b.quot; b.filled; b.grid; b.squares; b.clamped; b.root
