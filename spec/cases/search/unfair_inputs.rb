# frozen_string_literal: true

require "rtr"
require "securerandom"

# A run refutes nothing by what the search made up. The engine cannot follow `Marshal`, so real runs decide.
module Copying
  def copy(value) = Marshal.load(Marshal.dump(value))
end

module Settings
  class << self
    attr_accessor :per_page
  end
  self.per_page = 10
end

class Pager
  extend RTR::Annotate
  include Copying

  LIMITS = { rows: 100 } # rubocop:disable Style/MutableConstant

  def initialize = @page = 1

  def resize(size = 0)
    @page = 1
    Settings.per_page = size
  end

  def lift
    @page = 0
    LIMITS.clear
  end

  # never refuted: Pager#pages
  type '(Integer rows) -> Integer'
  def pages(rows) = copy(rows) / Settings.per_page

  # never refuted: Pager#limit
  type '() -> Integer'
  def limit = copy(LIMITS[:rows])

  # fails: Pager#share  by: Pager.new.tap(&:lift).share
  type '() -> Integer'
  def share = copy(Settings.per_page) / @page
end

class Task
  extend RTR::Annotate
  include Copying

  def initialize(&work) = @work = work

  # never refuted: Task#run
  type '() -> %any'
  def run = @work.call

  # never refuted: Task#run_with
  type '(Integer x) -> %any'
  def run_with(x) = copy(x).then { @work.call(_1) }

  # fails: Task#first  by: Task.new.first([])
  type '(Array<Integer> xs) -> Integer'
  def first(xs) = copy(xs).first + 1
end

class Mapper
  extend RTR::Annotate

  def initialize(function) = @function = function

  # never refuted: Mapper#apply
  type '(Integer x) -> Integer'
  def apply(x) = @function.call(x)

  # fails: Mapper#inverse  by: Mapper.new(proc {}).inverse(0)
  type '(Integer x) -> %any'
  def inverse(x) = (1 / x).then { @function.call(_1) }
end

class Gauge
  extend RTR::Annotate

  var_type :@level, 'Integer'
  invariant '@level <= 5'
  attr_accessor :level

  def initialize = @level = 0
end

class Tank
  extend RTR::Annotate
  include Copying

  var_type :@gauge, 'Gauge'

  def initialize = @gauge = Gauge.new
  def flood = @flooded = @gauge.level = 100
  def fill = @filled = @gauge.level = 5

  # never refuted: Tank#room
  type '() -> Integer r { r >= 0 }'
  def room = 5 - copy(@gauge.level)

  # fails: Tank#spare  by: Tank.new.tap(&:fill).spare
  type '() -> Integer r { r > 0 }'
  def spare = 5 - copy(@gauge.level)
end

class Chance
  extend RTR::Annotate

  # never refuted: Chance#drift
  type '() -> Float r { r < 1000 }'
  def drift = (Process.clock_gettime(Process::CLOCK_REALTIME) - Time.now.to_f).abs

  # never refuted: Chance#lag
  type '() -> Float r { r < 1000 }'
  def lag = (Time.new - Time.now).abs

  # No line could show this every time.
  # unknown: Chance#toss
  type '() -> 0'
  def toss = SecureRandom.random_number(2)

  # fails: Chance#roll  by: Chance.new.roll
  type '() -> Integer r { r > 6 }'
  def roll = SecureRandom.random_number(6)
end
