# needs: active_record sqlite3
require_relative "../../support/items_schema"

class Item < Row
  # never proved: Item#same_offset  by: Item.new(seen_at: Time.new(2020, 1, 1, 0, 0, 0, "+09:00")).same_offset
  type '() -> %any r { r }'
  def same_offset
    return true unless seen_at

    h = seen_at.utc_offset
    save!
    seen_at.utc_offset == h
  end

  # never proved: Item#same_hour  by: Item.new(seen_at: Time.new(2020, 1, 1, 0, 0, 0, "+09:00")).same_hour
  type '() -> %any r { r }'
  def same_hour
    return true unless seen_at

    h = seen_at.hour
    save!
    seen_at.hour == h
  end

  # holds: Item#touched  assuming no `no_touching` block
  type '() -> %any r { r }'
  def touched
    touch(:seen_at)
    !seen_at.nil?
  end

  # holds: Item#stored  assuming no `suppress` block
  type '() -> %any r { r }'
  def stored
    save!
    persisted?
  end

  # holds: Item#same_instant
  type '() -> %any r { r }'
  def same_instant = seen_at.then { |before| before.nil? || !save || seen_at == before }
end

class Team < App
  has_many :items
  has_one :badge

  # never proved: Team#badge_of_given_key  by: Badge.create!(team_id: 5).then { Team.new.badge_of_given_key }
  type '() -> %any r { r }'
  def badge_of_given_key = Team.create!(id: 5).badge.nil?

  # never proved: Team#badge_made_later  by: Team.new.badge_made_later
  type '() -> %any r { r }'
  def badge_made_later
    t = Team.create!
    Badge.create!(team_id: t.id)
    t.badge.nil?
  end
end

class Badge < App
  belongs_to :team

  # never proved: Badge#orphaned  by: Badge.new(team: Team.new).orphaned
  type '() -> %any r { r }'
  def orphaned
    return true unless team_id.nil?

    self.team_id = 5
    self.team_id = nil
    team.nil?
  end
end

# An error rolls a save back too.
class Roll < Row
  after_save { raise ArgumentError, "no" if flag }
  after_rollback { self.k = 9 }

  # never proved: Roll#kept_after_error  by: Roll.new(flag: true).kept_after_error
  type '() -> %any r { r }'
  def kept_after_error
    self.k = 1
    begin
      save!
    rescue ArgumentError
      return k == 1
    end
    true
  end
end

class Dirt < Row
  after_save do
    self.flag = n_changed?
    raise ActiveRecord::Rollback
  end

  # never proved: Dirt#same_after_rollback  by: Dirt.new(n: 1).same_after_rollback
  type '() -> %any r { r }'
  def same_after_rollback
    return true unless n

    self.flag = nil
    save
    flag.nil? || flag == n_changed?
  end
end

class Quiet < Row
  self.record_timestamps = false

  # never proved: Quiet#unstamped  by: Quiet.create!.unstamped
  type '() -> %any r { r }'
  def unstamped
    return true unless updated_at.nil?

    touch
    updated_at.nil?
  end
end

# A scope may give a new record its class.
class Pet < App
  # never proved: Pet#built_as_pet  by: Pet.new.built_as_pet
  type '() -> %any r { r }'
  def built_as_pet = Pet.where(type: "Dog").new.instance_of?(Pet)

  # never proved: Pet#created_as_pet  by: Pet.new.created_as_pet
  type '() -> %any r { r }'
  def created_as_pet = Pet.where(type: "Dog").create!.instance_of?(Pet)

  # holds: Pet#built_in_other_scope
  type '() -> %any r { r }'
  def built_in_other_scope = Pet.where(n: 1).new.instance_of?(Pet)
end

class Dog < Pet
end
