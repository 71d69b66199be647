# needs: active_record sqlite3
require "rtr/active_record"
require "active_support/all"

ActiveRecord::Base.time_zone_aware_attributes = true if ActiveRecord::Base.respond_to?(:time_zone_aware_attributes=)
Time.zone = "Tokyo"
ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Base.connection.create_table(:authors) do |t|
  t.string :name
  t.timestamps
end
ActiveRecord::Base.connection.create_table(:posts) do |t|
  t.references :author
  t.string :type
  t.string :title
  t.integer :votes
  t.json :extras
  t.datetime :published_at
end

# Relations, and the parts of Active Record that must not be mistaken for plain fields.
class Author < ActiveRecord::Base
  extend RTR::Annotate

  has_many :posts

  # holds: Author#drafts
  type '() -> Integer r { r >= 0 }'
  def drafts = posts.where.not(title: nil).order(:id).limit(5).count

  # holds: Author#votes
  type '() -> Integer'
  def votes = posts.sum(:votes)

  # holds: Author#titles
  type '() -> Array<String>'
  def titles = posts.map { |post| post.title.to_s }

  # holds: Author.named
  type '(String) -> Author or nil'
  def self.named(name) = find_by(name: name)

  # never proved: Author#by_title
  type '() -> Integer'
  def by_title = posts.group(:title).count

  # never proved: Author#by_type
  type '() -> Integer'
  def by_type = posts.by_type.count

  # Another process may write between two queries.
  # never proved: Author#steady?
  type '() -> true'
  def steady? = posts.count == posts.count

  # fails: Author#post_count  by: Author.new.post_count
  type '() -> Integer r { r > 0 }', modifies: {}
  def post_count = posts.count
end

class Post < ActiveRecord::Base
  extend RTR::Annotate

  belongs_to :author
  alias_attribute :score, :votes
  scope :by_type, -> { group(:type) }

  # holds: Post#upvote
  type '() -> Integer r { r == old(votes.to_i) + 1 }', modifies: { self: [:votes] }
  def upvote
    self[:votes] = score.to_i + 1
    votes
  end

  # holds: Post#memo
  type '() -> Integer r { r == 1 }'
  def memo
    self.votes = 1
    @votes = 2
    votes
  end

  # holds: Post#published_by?
  type '(ActiveSupport::TimeWithZone) -> %bool'
  def published_by?(time) = published_at.present? && published_at <= time

  # holds: Post#publish
  type '(ActiveSupport::TimeWithZone time) -> %any r { published_at <= time }'
  def publish(time) = self.published_at = time

  # fails: Post#stamp  by: Post.new.stamp
  type '() -> Integer'
  def stamp = published_at.utc.to_i

  # fails: Post#byline  by: Post.new(author: Author.new).byline
  type '() -> String'
  def byline = author ? author.name : "anonymous"

  # never proved: Post#reassign
  type '() -> true'
  def reassign
    before = author
    self.author_id = 99
    author.equal?(before)
  end

  # never proved: Post#assign
  type '() -> Integer r { r == 1 }'
  def assign
    self.votes = 1
    assign_attributes(votes: 2)
    votes
  end

  # never proved: Post#refresh
  type '() -> Integer r { r == 1 }'
  def refresh
    self.votes = 1
    reload
    votes
  end

  # never proved: Post#extra
  type '() -> Hash or nil'
  def extra = extras

  # fails: Post#heading  by: Notice.new.heading
  type '() -> String'
  def heading = title.to_s + suffix

  def suffix = ""
end

class Notice < Post
  def suffix = nil
end
