require "rtr"
require "set"

# Textbook algorithms, with no invariant given.
module Algorithms
  extend RTR::Annotate

  # holds: Algorithms.gcd  twin: a, b = b, a % b ~> a, b = b - 1, a % b
  type '(Integer a { a > 0 }, Integer b { b >= 0 }) -> Integer r { r > 0 }'
  def self.gcd(a, b)
    a, b = b, a % b until b.zero?
    a
  end

  # holds: Algorithms.digit_count  twin: count += 1 ~> count -= 1
  type '(Integer n { n >= 0 }) -> Integer r { r >= 1 }'
  def self.digit_count(n)
    count = 1
    (n /= 10; count += 1) while n >= 10
    count
  end

  # holds: Algorithms.search  twin: return middle ~> return low
  type '(Array<Integer> xs, Integer x) -> Integer or nil r { r.nil? || xs[r] == x }'
  def self.search(xs, wanted)
    low = 0
    high = xs.size - 1
    while low <= high
      middle = (low + high) / 2
      case xs[middle] <=> wanted
      when 0 then return middle
      when -1 then low = middle + 1
      else high = middle - 1
      end
    end
  end

  # holds: Algorithms.bubble  twin: (list.size - 1) ~> list.size
  type '(Array<Integer> xs) -> Array<Integer> r { r.size == xs.size }'
  def self.bubble(xs)
    list = xs.dup
    loop do
      swapped = false
      (list.size - 1).times do |i|
        next unless list[i] > list[i + 1]

        list[i], list[i + 1] = list[i + 1], list[i]
        swapped = true
      end
      return list unless swapped
    end
  end

  # holds: Algorithms.merge  twin: left[i..] + right[j..] ~> left[i..]
  type '(Array<Integer> a, Array<Integer> b) -> Array<Integer> r { r.size == a.size + b.size }'
  def self.merge(left, right)
    merged = []
    i = j = 0
    while i < left.size && j < right.size
      if left[i] <= right[j]
        merged << left[i]
        i += 1
      else
        merged << right[j]
        j += 1
      end
    end
    merged + left[i..] + right[j..]
  end

  # holds: Algorithms.quicksort
  type '(Array<Integer> xs) -> Array<Integer> r { r.size == xs.size }', timeout: 0.3
  def self.quicksort(xs)
    return xs if xs.size <= 1

    pivot, *rest = xs
    small, large = rest.partition { _1 < pivot }
    quicksort(small) + [pivot] + quicksort(large)
  end

  # holds: Algorithms.fibonacci  twin: (2..n) ~> (2...n)
  type '(Integer n { n >= 0 }) -> Integer r { r >= 0 }'
  def self.fibonacci(n)
    table = [0, 1]
    (2..n).each { |i| table[i] = table[i - 1] + table[i - 2] }
    table[n]
  end

  # holds: Algorithms.sieve  twin: (2..limit).select ~> (1..limit).select
  type '(Integer n { n >= 2 }) -> Array<Integer p { 2 <= p <= n }>'
  def self.sieve(limit)
    prime = Array.new(limit + 1, true)
    (2..limit).each { |i| (i * i).step(limit, i) { |j| prime[j] = false } if prime[i] }
    (2..limit).select { prime[_1] }
  end

  # not yet proved: Algorithms.pair_with_sum
  type '(Array<Integer> xs, Integer t) -> [Integer, Integer] or nil r { r.nil? || xs[r[0]] + xs[r[1]] == t }', timeout: 0.3
  def self.pair_with_sum(xs, target)
    seen = {}
    xs.each_with_index do |x, i|
      return [seen[target - x], i] if seen.key?(target - x)

      seen[x] = i
    end
    nil
  end

  # holds: Algorithms.first_repeat  twin: add?(x) } ~> add?(x) }&.succ
  type '(Array<Integer> xs) -> Integer or nil r { r.nil? || xs.include?(r) }'
  def self.first_repeat(xs)
    seen = Set.new
    xs.find { |x| !seen.add?(x) }
  end

  # holds: Algorithms.balanced?  twin: depth.zero? ~> depth.nonzero?
  type '(String) -> %bool'
  def self.balanced?(text)
    depth = 0
    text.each_char do |char|
      depth += 1 if char == "("
      depth -= 1 if char == ")"
      return false if depth.negative?
    end
    depth.zero?
  end

  # holds: Algorithms.best_run  twin: current + x, 0 ~> current + x - 1, 0
  type '(Array<Integer> xs) -> Integer r { r >= 0 && xs.all? { |x| x <= r } }'
  def self.best_run(xs)
    best = current = 0
    xs.each do |x|
      current = [current + x, 0].max
      best = [best, current].max
    end
    best
  end

  # holds: Algorithms.runs  twin: last + 1 ~> last - 1
  type '(Array<Symbol> xs) -> Array<[Symbol, Integer n { n >= 1 }]> r { r.size <= xs.size }'
  def self.runs(xs)
    xs.each_with_object([]) do |x, runs|
      runs.last&.first == x ? runs[-1] = [x, runs.last.last + 1] : runs << [x, 1]
    end
  end

  # not yet proved: Algorithms.reachable
  type '(Hash<Symbol, Array<Symbol>> edges, Symbol start) -> Set<Symbol> r { r.include?(start) }', timeout: 0.3
  def self.reachable(edges, start)
    seen = Set[start]
    queue = [start]
    until queue.empty?
      edges.fetch(queue.shift, []).each { |other| queue << other if seen.add?(other) }
    end
    seen
  end

  # fails: Algorithms.evaluate  by: Algorithms.evaluate([:+])
  type '(Array<Integer or :+>) -> Integer or nil'
  def self.evaluate(tokens)
    stack = []
    tokens.each { |token| stack.push(token == :+ ? stack.pop + stack.pop : token) }
    stack.last
  end

  # holds: Algorithms.power  twin: result *= base ~> result -= base
  type '(Integer b { b >= 1 }, Integer e { e >= 0 }) -> Integer r { r >= 1 }'
  def self.power(base, exponent)
    result = 1
    while exponent > 0
      result *= base if exponent.odd?
      base *= base
      exponent >>= 1
    end
    result
  end

  # holds: Algorithms.histogram  twin: += 1 ~> -= 1
  type '(Array<Integer s { 0 <= s < 100 }> xs) -> Array<Integer n { n >= 0 }> r { r.size == 10 }'
  def self.histogram(scores) = scores.each_with_object([0] * 10) { |score, bins| bins[score / 10] += 1 }

  # fails: Algorithms.percent_histogram  by: Algorithms.percent_histogram([100])
  type '(Array<Integer s { 0 <= s <= 100 }> xs) -> Array<Integer>'
  def self.percent_histogram(scores) = scores.each_with_object([0] * 10) { |score, bins| bins[score / 10] += 1 }

  # holds: Algorithms.reverse!  twin: xs.size - 1 ~> xs.size
  type '(Array<Integer> xs) -> Array<Integer> r { r.size == old(xs.size) }'
  def self.reverse!(xs)
    i = 0
    j = xs.size - 1
    while i < j
      xs[i], xs[j] = xs[j], xs[i]
      i += 1
      j -= 1
    end
    xs
  end

  # holds: Algorithms.change  twin: [coin, count] ~> [coin, count - 1]
  type '(Integer n { n >= 0 }) -> Hash<Integer, Integer c { c >= 0 }>'
  def self.change(amount)
    [50, 20, 10, 5, 2, 1].to_h do |coin|
      count, amount = amount.divmod(coin)
      [coin, count]
    end
  end

  # not yet proved: Algorithms.distance
  type '(String a, String b) -> Integer r { r >= 0 }', timeout: 0.3
  def self.distance(a, b)
    row = (0..b.size).to_a
    a.each_char.with_index do |x, i|
      previous = row
      row = [i + 1]
      b.each_char.with_index { |y, j| row << [row[j] + 1, previous[j + 1] + 1, previous[j] + (x == y ? 0 : 1)].min }
    end
    row.last
  end

  # holds: Algorithms.identity  twin: grid[i][i] ~> grid[i][i + 1]
  type '(Integer n { n >= 0 }) -> Array<Array<Integer>> m { m.size == n && m.all? { |row| row.size == n } }'
  def self.identity(size)
    grid = Array.new(size) { Array.new(size, 0) }
    size.times { |i| grid[i][i] = 1 }
    grid
  end

  # holds: Algorithms.sum_table  twin: (1..n) ~> (1...n)
  type '(Integer n { n >= 0 }) -> Integer r { 2 * r == n * (n + 1) }'
  def self.sum_table(n) = (1..n).inject(0) { |sum, i| sum + i }
end
