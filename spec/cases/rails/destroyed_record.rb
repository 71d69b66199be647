# needs: active_record sqlite3
require "rtr"
require "logger"
require "active_record"
require "rtr/active_record"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Schema.verbose = false
ActiveRecord::Schema.define do
  create_table(:tickets) do |t|
    t.string :state
  end
end

class Ticket < ActiveRecord::Base
  extend RTR::Annotate

  # A destroyed record is frozen.
  # never proved: Ticket#note_removal  by: Ticket.create!.destroy.note_removal
  type '() -> %any', raises: []
  def note_removal
    self.state = "removed" if destroyed?
  end

  # holds: Ticket#note_life
  type '() -> %any', raises: []
  def note_life
    self.state = "alive" unless destroyed?
  end
end
