# needs: active_record sqlite3
require_relative "../../support/items_schema"

class Item < Row
  enum state: { open: 0, paid: 1 }

  # fails: Item.undone  by: Item.undone
  type '() -> true'
  def self.undone
    item = new
    transaction do
      item.save!
      raise ActiveRecord::Rollback
    end
    item.persisted?
  end

  # `update_column` casts nothing.
  # holds: Item.stored  twin: :n, 0) ~> :n, "abc")
  type '() -> 0'
  def self.stored = create!.tap { _1.update_column(:n, 0) }.n

  # fails: Item.unnamed  by: Item.unnamed
  type '() -> false'
  def self.unnamed = create!.update_column(:state, 7)

  # fails: Item.too_large  by: Item.too_large
  type '() -> Item'
  def self.too_large
    create!.increment!(:n, 2**70)
  rescue ActiveModel::RangeError
    nil
  end

  # fails: Item.sealed  by: Item.sealed
  type '() -> %any r { r }'
  def self.sealed
    create!.tap(&:readonly!).destroy
  rescue ActiveRecord::ReadOnlyRecord
    nil
  end

  # fails: Item.several  by: Item.several
  type '() -> %any', raises: [ActiveRecord::StatementInvalid]
  def self.several = find([0])

  # fails: Item.sought  by: Item.sought
  type '() -> nil or Item'
  def self.sought
    find(0)
  rescue ActiveRecord::RecordNotFound => e
    e.model
  end
end

class Named < Row
  validates :name, presence: true

  # holds: Named.refused  twin: e.record ~> e.record.name
  type '() -> Named'
  def self.refused
    create!
  rescue ActiveRecord::RecordInvalid => e
    e.record
  end
end

# A save is a transaction too.
class Parent < Row
  attr_accessor :child

  before_save { child.save! }
  after_save { raise ActiveRecord::Rollback }

  # fails: Parent.child_kept?  by: Parent.child_kept?
  type '() -> true'
  def self.child_kept? = new(child: Item.new).tap(&:save).child.persisted?
end
