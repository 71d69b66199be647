require "rtr"

# A table of 180 rows, in which a station with no dialling code has "" for one.
class Station
  extend RTR::Annotate

  Unlisted = Class.new(ArgumentError)

  class << self
    def rows
      @rows ||= (1..180).to_h do |n|
        [:"st#{n}",
         { title: "Station #{n}", dial: n == 170 ? "" : (n * 5).to_s.rjust(3, "0"), platforms: n % 7 + 1,
           line: "L#{n % 9}" }]
      end
    end

    def new(key)
      key = key.to_s.downcase
      raise Unlisted, "no station #{key}" unless known.include?(key)

      built[key] || LOCK.synchronize { built[key] ||= super }
    end

    def known = @known ||= rows.keys.map { |key| key.to_s.downcase }.to_set
    def built = @built ||= {}
  end

  LOCK = Mutex.new

  def initialize(key)
    @key = key.to_sym
    @title, @dial, @platforms, @line = self.class.rows[@key].values_at(:title, :dial, :platforms, :line)
  end

  # fails: Station.by_dial  by: Station.by_dial("")
  type '((String or Integer or nil) code) -> (Station or nil) r { r.nil? if code.to_s.empty? }'
  def self.by_dial(code)
    code = code.to_s
    key, = rows.find { |_, row| row[:dial] == code }
    new(key)
  rescue Unlisted
    nil
  end

  # not yet proved: Station.by_dial_fixed
  type '((String or Integer or nil) code) -> (Station or nil) r { r.nil? if code.to_s.empty? }', timeout: 1
  def self.by_dial_fixed(code)
    code = code.to_s
    return if code.empty?

    key, = rows.find { |_, row| row[:dial] == code }
    new(key)
  rescue Unlisted
    nil
  end
end

require "set"
Station.rows
