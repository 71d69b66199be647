# Empty lists, computed zeros and indices past the end.

module Stats
  module_function

  # bug: Stats.spread NoMethodError
  def spread(values) = values.max - values.min

  # safe: Stats.spread_or_zero
  def spread_or_zero(values) = values.empty? ? 0 : values.max - values.min

  # bug: Stats.variance ZeroDivisionError
  def variance(values)
    return 0 if values.empty?

    values.sum { |value| value * value } / (values.size - 1)
  end

  # bug: Stats.mean_of_positive ZeroDivisionError
  def mean_of_positive(values)
    return 0 if values.empty?

    kept = values.select(&:positive?)
    kept.sum / kept.size
  end

  # safe: Stats.float_mean
  def float_mean(values) = values.sum.to_f / values.size

  # bug: Stats.percent ZeroDivisionError
  def percent(wins, losses) = wins * 100 / (wins + losses)

  # safe: Stats.wrap
  def wrap(index, size) = index % size

  # bug: Stats.rotate ZeroDivisionError
  def rotate(items, steps) = items[steps % items.size]

  # safe: Stats.gcd
  def gcd(a, b) = b.zero? ? a : gcd(b, a % b)

  # raises: Stats.factorial ArgumentError
  def factorial(n)
    raise ArgumentError, "negative" if n.negative?

    (1..n).reduce(1, :*)
  end

  # bug: Stats.steps NoMethodError
  def steps(values) = (0...values.size).map { |i| values[i + 1] - values[i] }

  # safe: Stats.good_steps
  def good_steps(values) = values.each_cons(2).map { |a, b| b - a }

  # bug: Stats.median NoMethodError
  def median(values)
    sorted = values.sort
    middle = sorted.size / 2
    sorted.size.odd? ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2
  end

  # bug: Stats.countdown ZeroDivisionError
  def countdown(total) = 3.downto(0).map { |parts| total / parts }

  # bug: Stats.best ArgumentError
  def best(values)
    top = nil
    values.each { |value| top = value if value > top }
    top
  end

  # safe: Stats.dot
  def dot(xs, ys) = xs.each_with_index.sum { |x, i| x * ys.fetch(i, 0) }

  # bug: Stats.zipped TypeError
  def zipped(xs, ys) = xs.zip(ys).sum { |x, y| x * y }

  # safe: Stats.safe_ratio
  def safe_ratio(a, b)
    a / (b - 1)
  rescue ZeroDivisionError
    0
  end

  # bug: Stats.tally NoMethodError
  def tally(words)
    counts = {}
    words.each { |word| counts[word] += 1 }
    counts
  end

  # safe: Stats.good_tally
  def good_tally(words) = words.each_with_object(Hash.new(0)) { |word, counts| counts[word] += 1 }

  # safe: Stats.per
  def per(total, options) = total / options[:count]

  # safe: Stats.by_block
  def by_block(total) = total / yield

  # bug: Stats.pages ZeroDivisionError
  def pages(count, per_page = 0) = count / per_page

  # bug: Stats.scale NoMethodError
  def scale(value, factor: nil) = factor * value

  # bug: Stats.parts ZeroDivisionError
  def parts(total, size) = total.divmod(size / 10)

  # raises: Stats.podium ArgumentError
  # bug: Stats.podium NoMethodError
  def podium(scores)
    raise ArgumentError, "too many" if scores.size > 5

    scores.size > 3 ? scores[scores.size].abs : 0
  end

  # safe: Stats.absolute
  def absolute(total, size) = total / size.abs.succ
end
