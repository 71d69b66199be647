require "rtr"

# Units with a count of zero are dropped, so a weight of nothing has no words at all.
class OldWeight
  UNITS = %i[tons hundredweights stones pounds ounces drams grains].freeze
  GRAINS = { tons: 15_680_000, hundredweights: 784_000, stones: 98_000, pounds: 7000, ounces: 437, drams: 27 }.freeze

  def self.of(grains)
    left = grains.to_f
    counts = {}
    GRAINS.each do |unit, size|
      counts[unit] = left.div(size)
      left = (left % size).round(6)
    end
    counts[:grains] = left
    counts.reject! { |_, count| count.zero? }
    new(counts)
  end

  def initialize(counts) = @counts = counts

  def words
    @counts.sort_by { |unit, _|
      UNITS.index(unit)
    }.map { |unit, count| "#{count} #{count == 1 ? unit.to_s.chop : unit}" }.join(", ")
  end

  def words_fixed = @counts.empty? ? "0 grains" : words
end

# holds: fixed_weight_has_words  twin: .words_fixed ~> .words
RTR.property "fixed_weight_has_words", '(Integer n { 0 <= n < 1_000_000 })', timeout: 30 do |n|
  !OldWeight.of(n).words_fixed.empty?
end

# fails: weight_has_words  by: [0]
RTR.property "weight_has_words", '(Integer n { 0 <= n < 1_000_000 })' do |n|
  !OldWeight.of(n).words.empty?
end
