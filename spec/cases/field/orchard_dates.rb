# needs: date
require "rtr"
require "date"

# The same day of an earlier year does not exist when today is the 29th of February.
module OrchardDates
  extend RTR::Annotate

  # fails: OrchardDates.planted  by: def Date.today = new(2024, 2, 29); OrchardDates.planted(5, 80)
  type '(Integer young { 0 <= young <= 120 }, Integer aged { young <= aged <= 120 }) -> Date'
  def self.planted(youngest = 5, oldest = 80)
    now = Date.today
    some_day(Date.new(now.year - oldest, now.month, now.day), Date.new(now.year - youngest, now.month, now.day))
  end

  # holds: OrchardDates.planted_fixed
  type '(Integer young { 0 <= young <= 120 }, Integer aged { young <= aged <= 120 }) -> Date'
  def self.planted_fixed(youngest = 5, oldest = 80)
    now = Date.today
    some_day(now << 12 * oldest, now << 12 * youngest)
  end

  def self.some_day(first, last) = first + Random.new.rand(0..(last.jd - first.jd).abs)
  private_class_method :some_day
end
