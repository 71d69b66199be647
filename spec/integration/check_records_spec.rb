# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "the line for a call on records that a test saved" do
  let(:project) { Project.new("models.rb" => <<~MODELS, "test.rb" => <<~TESTS, "lines.rb" => <<~LINES) }
    require "active_record"
    ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
    ActiveRecord::Base.connection.raw_connection.execute_batch(<<~SQL)
      CREATE TABLE users (id integer PRIMARY KEY, name varchar);
      CREATE TABLE posts (id integer PRIMARY KEY, user_id integer, title varchar);
      CREATE TABLE posts_users (post_id integer, user_id integer);
      INSERT INTO users VALUES (7, 'fixture')
    SQL
    class User < ActiveRecord::Base
      has_many :posts
      has_and_belongs_to_many :likes, class_name: "Post"
      attr_accessor :terms
      validates :name, presence: true
      after_create { posts.create!(title: "hello") if terms }
      def size = [posts.size, likes.size]
    end
    class Post < ActiveRecord::Base
      belongs_to :user
      def words=(words)
        self.title = words.join("-")
      end
      def by?(other) = [title, user == other]
    end
    class Desk
      def initialize(user) = @user = user
      def write = @user.posts.create!
      def count = @user.posts.count
    end
  MODELS
    require "./models"
    def test = User.transaction(joinable: false) { yield; raise ActiveRecord::Rollback }
    test { User.new(name: "a").tap(&:save).tap { _1.posts.create!; _1.update(name: ""); _1.update(name: "b") }.size }
    test { User.create(name: "c", terms: true).then { _1.posts.first.by?(_1) } }
    test { Post.create!(words: %w[d e], user_id: User.create!(name: "f").id).by?(User.find(7)) }
    test { User.find(7).tap { _1.likes << Post.create! }.size }
    test { Desk.new(User.create!(name: "g")).tap(&:write).count }
    test { User.new.tap { _1.save(validate: false); _1.update_column(:name, "h") }.size }
    test { User.create!(name: "i").tap { _1.posts.build; _1.save! }.size }
    User.create!(name: "gone")
    User.delete_all
    User.create!(id: 9, name: "j").size
  TESTS
    %w[rtr rtr/observer rtr/bugs ./models].each { require _1 }
    tests = RTR::Subprocess.of([RbConfig.ruby, "test.rb"])
    _, told = RTR::Observer.run(tests, :scripts, files: [File.expand_path("models.rb")], root: Dir.pwd)
    told.select { |kind, tree| kind == :script && %i[size by? count].include?(tree.last.first) }.each do |_, tree|
      next puts(tree[1].last) unless tree.first == :given

      line = RTR::Bugs::Seeds.new.send(:build, tree, []).line
      shown = line.gsub(/\\(\\{ (.*?) \\}\\)/, '(\\1)').gsub("; ", "\\n")
      User.transaction(joinable: false) { puts "\#{shown} => \#{eval(line)}"; raise ActiveRecord::Rollback }
    end
  LINES

  after { project.remove }

  it "makes again the rows that were there, and no others" do
    expect(project.ruby("lines.rb")).to have_attributes(err: "", out: <<~TEXT)
      user1 = User.create!(name: "a")
      Post.create!(user: user1)
      user1.update!(name: "b")
      user1.reload
      user1.size => [1, 0]
      user1 = User.create!(name: "c", terms: true)
      post1 = Post.unscoped.last
      user1.reload
      post1.by?(user1) => ["hello", true]
      user1 = User.create!(name: "f")
      post1 = Post.create!(title: "d-e", user: user1, words: ["d", "e"])
      post1.by?(User.find(7)) => ["d-e", false]
      post1 = Post.create!({})
      User.find(7).likes.push(post1)
      User.find(7).size => [0, 1]
      user1 = User.create!(name: "g")
      Desk.new(user1).tap { |o| o.write }.count => 1
      user1 = User.new({}).tap { |o| o.save!(validate: false) }
      user1.update_columns(name: "h")
      user1.reload
      user1.size => [0, 0]
      user1 = User.create!(name: "i")
      user1.posts.push(Post.new({}))
      user1.update!({})
      user1.reload
      user1.size => [1, 0]
      user1 = User.create!(id: 9, name: "j")
      user1.size => [0, 0]
      User.find(9)
    TEXT
  end
end
