# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:posts) do |t|
  t.references :blog
  t.string :title, :slug
  t.integer :votes
end
ActiveRecord::Base.connection.create_table(:blogs)

class Record < ActiveRecord::Base
  extend RTR::Annotate
  self.abstract_class = true
  self.table_name = "posts"
end

# The program's callbacks, validations, scopes and constructors are followed.
class Slugged < Record
  validates :title, presence: true
  before_save { self.slug = title.downcase }

  # holds: Slugged#publish  twin: save ~> save(validate: false)
  type '() -> %bool r { !r || slug }', timeout: 30
  def publish = save

  # holds: Slugged.post  twin: create(title: text) ~> new.tap { _1.save(validate: false) }
  type '(String text) -> Slugged'
  def self.post(text) = create(title: text)
end

class Counted < Record
  after_destroy { self.class.where(votes: votes + 1).count }

  # fails: Counted#remove  by: Counted.new.remove
  type '() -> %any'
  def remove = destroy

  # Rails's own way to this runs the callback too.
  # never proved: Counted.clear
  type '() -> %any'
  def self.clear = destroy_by(title: "a")
end

class Halting < Record
  before_create { throw :abort if votes.nil? }
  after_create { self.votes += 1 }

  # holds: Halting#store  twin: save ~> save.tap { votes + 1 }
  type '() -> %bool'
  def store = save
end

class Started < Record
  after_initialize { self.slug ||= "new" }

  def initialize(attributes = nil)
    super
    self.votes ||= 1
  end

  # holds: Started.fresh  twin: new ~> new(votes: 2)
  type '() -> Started r { r.votes == 1 && r.slug == "new" }'
  def self.fresh = new

  # fails: Started#heading  by: Started.new.heading
  type '() -> String'
  def heading = title
end

class OddValidator < ActiveModel::EachValidator
  def validate_each(record, name, value) = (record.errors.add(name, "is even") unless value.odd?)
end

class Odd < Record
  validates :votes, odd: true

  # fails: Odd#fine?  by: Odd.new.fine?
  type '() -> %bool'
  def fine? = valid?

  # holds: Odd#fine_with?  twin: = count ~> = count + 1
  type '(Integer count) -> %bool r { r == count.odd? }'
  def fine_with?(count) = (self.votes = count; valid?)
end

class Post < ActiveRecord::Base
  scope :above, ->(votes) { where(votes: (votes + 1)..) }
  scope :popular, -> { above(10) }
end

class Blog < ActiveRecord::Base
  extend RTR::Annotate

  has_many :posts do
    def hits = popular.count
  end

  # holds: Blog#hits  twin: posts.hits ~> posts.above(nil).count
  type '() -> Integer r { r >= 0 }'
  def hits = posts.hits

  # holds: Blog.everything  twin: count ~> first
  type '() -> Integer'
  def self.everything = Post.unscoped { Post.count }

  # holds: Blog.titled  twin: find_by_title! ~> find_by_title
  type '(String) -> Post'
  def self.titled(title) = Post.find_by_title!(title)
end
