# What is handed in, beside what the code makes.

require "set"

class Inventory
  Item = Struct.new(:name, :count, keyword_init: true)

  def initialize(capacity: 10)
    @capacity = capacity
    @items = {}
    @seen = Set.new
  end

  # raises: Inventory#stock RangeError
  def stock(name, count)
    raise RangeError, "full" if @items.size >= @capacity

    @seen << name
    @items[name] = Item.new(name: name, count: count)
  end

  # bug: Inventory#take NoMethodError
  def take(name) = @items[name].count -= 1

  # bug: Inventory#drop NoMethodError
  def drop(name) = @items.delete(name).count

  # safe: Inventory#count_of
  def count_of(name) = @items[name]&.count || 0

  # safe: Inventory#fetch
  def fetch(name) = @items.fetch(name).count

  # bug: Inventory#largest NoMethodError
  def largest = @items.values.max_by(&:count).name

  # bug: Inventory#mean ZeroDivisionError
  def mean = @items.sum { |_, item| item.count } / @items.size

  # bug: Inventory#first_seen NoMethodError
  def first_seen = @seen.first.to_sym

  # safe: Inventory#usage
  def usage = @items.size * 100 / @capacity

  # bug: Inventory#room_share ZeroDivisionError
  def room_share(total) = total / (@capacity - @items.size)
end

module Api
  DEFAULTS = { retries: 3, timeout: 5 }.freeze
  PREFIX = "api".freeze
  LEVELS = %w[low mid high].freeze

  # safe: Api.name_of
  def self.name_of(row) = row["name"].upcase

  # safe: Api.names
  def self.names(rows) = rows.map { |row| row["name"].strip }

  # safe: Api.city
  def self.city(user) = user[:address][:city].upcase

  # safe: Api.email
  def self.email(user) = user.profile.email.downcase

  # safe: Api.first_name
  def self.first_name(pair) = pair[0].upcase

  # bug: Api.head NoMethodError
  def self.head(names) = names.first.upcase

  # safe: Api.apply
  def self.apply(value) = yield(value).succ

  # safe: Api.sum_all
  def self.sum_all(*numbers) = numbers.sum

  # bug: Api.top NoMethodError
  def self.top(*numbers) = numbers.max + 1

  # bug: Api.configure FrozenError
  def self.configure(key, value) = DEFAULTS[key] = value

  # bug: Api.path FrozenError
  def self.path(part) = part.empty? ? PREFIX : PREFIX << part

  # safe: Api.merged
  def self.merged(options) = DEFAULTS.merge(options)[:retries] + 1

  # bug: Api.wait NoMethodError
  def self.wait(slow) = slow ? DEFAULTS[:timeot] * 2 : 0

  # bug: Api.level NoMethodError
  def self.level(score) = LEVELS[score / 10].upcase

  # safe: Api.clamped_level
  def self.clamped_level(score) = LEVELS[score.clamp(0, 2)].upcase

  # safe: Api.greet
  def self.greet(name) = "Hello, " + name

  # safe: Api.size_label
  def self.size_label(thing) = thing.nil? ? "none" : thing.size.to_s

  # bug: Api.late_guard NoMethodError
  def self.late_guard(name)
    warn "no name" if name.nil?
    name.upcase
  end

  # bug: Api.or_guard NoMethodError
  def self.or_guard(list) = !list.nil? || list.empty?

  # raises: Api.parse Api::Bad
  def self.parse(text)
    Integer(text)
  rescue ArgumentError
    raise Bad, "not a number"
  end

  class Bad < StandardError; end

  # raises: Api.kind TypeError
  def self.kind(value)
    case value
    when Integer then :number
    when String then :text
    else raise TypeError, "what?"
    end
  end

  # bug: Api.describe NoMethodError
  def self.describe(value)
    case value
    when Integer then value.to_s
    when String then value.abs
    end
  end

  # raises: Api.check ArgumentError
  def self.check(age) = validate(age)
  def self.validate(age) = age.between?(0, 150) ? age : raise(ArgumentError)

  # bug: Api.lookup_name NoMethodError
  def self.lookup_name(id) = lookup(id).upcase
  # safe: Api.lookup
  def self.lookup(id) = id.positive? ? "user" : nil

  # bug: Api.logged NoMethodError
  def self.logged(values)
    puts "looking"
    values.find(&:even?) + 1
  end

  # bug: Api.handler NameError
  def self.handler(text)
    raise IOError if text.empty?

    text
  rescue IOError => e
    error.message
  end

  # safe: Api.each_pair
  def self.each_pair(table) = table.map { |key, value| "#{key}=#{value.round}" }

  # safe: Api.area
  def self.area(shape) = shape.width * shape.height

  # safe: Api.per_item
  def self.per_item(order) = order.total / order.count

  # safe: Api.leap?
  def self.leap?(year) = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)

  # bug: Api.digit_ratio ZeroDivisionError
  def self.digit_ratio(number) = 100 / (number % 10)

  # safe: Api.search
  def self.search(sorted, target)
    low = 0
    high = sorted.size - 1
    while low <= high
      middle = (low + high) / 2
      return middle if sorted[middle] == target

      sorted[middle] < target ? low = middle + 1 : high = middle - 1
    end
    nil
  end

  # bug: Api.bad_search NoMethodError
  def self.bad_search(sorted, target)
    low = 0
    high = sorted.size
    while low <= high
      middle = (low + high) / 2
      return middle if sorted[middle] == target

      sorted[middle] < target ? low = middle + 1 : high = middle - 1
    end
    nil
  end

  # bug: Api.matched NoMethodError
  def self.matched(event)
    case event
    in { type: :click, x: } then x + 1
    in { type: :key } then nil.size
    else 0
    end
  end

  # bug: Api.private_call NoMethodError
  def self.private_call(go) = go ? Vault.new.secret : 0
end

class Vault
  def open = secret

  private

  def secret = 1
end

class Employee
  attr_accessor :manager
  attr_reader :name

  def initialize(name) = @name = name

  # bug: Employee#boss_name NoMethodError
  def boss_name = manager.name

  # safe: Employee#boss_or_self
  def boss_or_self = (manager || self).name

  # safe: Employee#peer?
  def peer?(other) = other.manager.name == "x"
end

class Temperature
  def initialize(readings) = @readings = readings
  # bug: Temperature#mean ZeroDivisionError
  def mean = @readings.sum / @readings.size
  # bug: Temperature#latest NoMethodError
  def latest = @readings.last.round
  # safe: Temperature#warm
  def warm = @readings.count { |r| r > 20 }
end

class Line
  Node = Struct.new(:value, :next)
  def initialize = @head = @tail = nil

  # safe: Line#push
  def push(value)
    node = Node.new(value)
    @tail ? @tail.next = node : @head = node
    @tail = node
  end

  def shift
    return unless @head

    value = @head.value
    @head = @head.next
    value
  end

  # bug: Line#front NoMethodError
  def front = @tail && @head.value
end

class Lazy
  # safe: Lazy#table
  def table = @table ||= {}
  # safe: Lazy#size
  def size = table.size
  # bug: Lazy#keys NoMethodError
  def keys = @table.keys
end
