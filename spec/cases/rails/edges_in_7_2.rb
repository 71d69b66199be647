# needs: active_record active_record/transaction sqlite3
require_relative "../../support/items_schema"

# A normalizer runs at the first read.
class Nz < Row
  normalizes :k, with: ->(v) { 10 / v }

  # never proved: Nz#writer_raises  by: Nz.new.writer_raises
  type '() -> %any r { r }'
  def writer_raises
    begin
      self.k = 0
    rescue ZeroDivisionError
      return true
    end
    false
  end

  # never proved: Nz#keeps_old_value  by: Nz.new.keeps_old_value
  type '() -> %any r { r }'
  def keeps_old_value
    self.k = 1
    begin
      self.k = 0
    rescue ZeroDivisionError
    end
    k == 10
  end
end

class Team < App
  has_many :items
  has_one :badge
end

class Badge < App
  belongs_to :team

  # never proved: Badge#badge_kept  by: Badge.create!(team: Team.create!).reload.badge_kept
  type '() -> %any r { r }'
  def badge_kept
    t = team
    return true unless t

    b = t.badge
    self.team = nil
    t.badge.equal?(b)
  end
end

class Current < ActiveSupport::CurrentAttributes
  attribute :level
end

class Item < Row
  # never proved: Item#yields_nothing  by: Item.new.yields_nothing
  type '() -> %any r { r }'
  def yields_nothing = Current.set(level: 1) { |c| c.nil? }
end
