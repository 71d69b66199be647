# needs: active_record sqlite3
require_relative "../../support/items_schema"

# Rails casts a value at its first read, and takes a date in parts.
class Item < Row
  enum state: { open: 0, paid: 1 }

  # holds: Item#from_text  assuming a String is not changed
  type '(String text) -> nil or Integer'
  def from_text(text) = (self.n = text) && n

  # never proved: Item#number_from_buffer  by: Item.new.number_from_buffer
  type '() -> %any r { r }'
  def number_from_buffer
    s = +"1"
    self.n = s
    s << "0"
    n == 1
  end

  # never proved: Item#state_from_buffer  by: Item.new.state_from_buffer
  type '() -> %any r { r }'
  def state_from_buffer
    s = +"paid"
    self.state = s
    s.replace("open")
    paid?
  end

  # never proved: Item#flag_from_buffer  by: Item.new.flag_from_buffer
  type '() -> %any r { r }'
  def flag_from_buffer
    s = +""
    self.flag = s
    s << "1"
    flag.nil?
  end

  # never proved: Item#number_in_parts  by: Item.new.number_in_parts
  type '() -> %any r { r }'
  def number_in_parts
    assign_attributes("n(1i)" => "5")
    false
  end

  # never proved: Item#parts_rejected  by: Item.new.parts_rejected
  type '() -> %any r { r }'
  def parts_rejected
    begin
      assign_attributes("day(1i)" => "2020", "day(2i)" => "1", "day(3i)" => "2")
    rescue ActiveModel::UnknownAttributeError
      return true
    end
    false
  end

  # never proved: Item#no_day_from_parts  by: Item.new.no_day_from_parts
  type '() -> %any r { r }'
  def no_day_from_parts = Item.new("day(1i)" => "2020", "day(2i)" => "1", "day(3i)" => "2").day.nil?

  # never proved: Item#word_is_no_change  by: Item.create!(n: 0).word_is_no_change
  type '() -> %any r { r }'
  def word_is_no_change
    return true unless n == 0

    a = n_changed?
    self.n = "abc"
    a == n_changed?
  end
end

# So it does with a default.
class Dft < Row
  attribute :k, :integer, default: -> { $tick }
  attribute :n, :integer, default: -> { 3 }
  attribute :seen_at, :datetime, default: -> { Time.now }

  # never proved: Dft#early_default  by: Dft.new.early_default
  type '() -> %any r { r }'
  def early_default
    $tick = 1
    d = Dft.new
    $tick = 2
    d.k == 1
  end
end

# An enum's `paid!` assigns the stored value.
class Seen < Row
  enum state: { open: 0, paid: 1 }
  def state=(value)
    self.flag = value.is_a?(Integer)
    super
  end

  # never proved: Seen#given_the_name  by: Seen.new.given_the_name
  type '() -> %any r { r }'
  def given_the_name
    paid!
    flag == false
  end
end
