# frozen_string_literal: true

require_relative "../support/project"
require_relative "../support/rails_versions"

RSpec.describe "rtr check in a Rails application" do
  let(:project) { Project.new("config/environment.rb" => <<~RUBY, "test/pages_test.rb" => <<~TESTS) }
    %w[rails active_record/railtie action_controller/railtie].each { require _1 }
    class Site < Rails::Application
      config.root = File.expand_path("..", __dir__)
      config.eager_load = false
      config.autoloader = :zeitwerk if config.respond_to?(:autoloader=)
      config.secret_key_base = "a" * 32
      config.logger = Logger.new(nil)
      config.hosts.clear
    end
    Site.initialize!
    Site.routes.draw { get "pages", to: "pages#index" }
  RUBY
    require "./config/environment"
    exit ActionDispatch::Integration::Session.new(Site).get("/pages", params: { tags: "a,b" }) == 200
  TESTS

  before do
    project.write("config/application.rb" => "", "app/controllers/pages_controller.rb" => <<~CONTROLLER)
      class PagesController < ActionController::Base
        def index = render(plain: params.fetch(:tags, "").split(",").size)
      end
    CONTROLLER
    databases = %w[development test].map { |name| "#{name}: { adapter: sqlite3, database: db }\n" }
    project.write("config/database.yml" => databases.join)
    project.ruby("-rsqlite3", "-e", <<~RUBY)
      SQLite3::Database.new("db").execute_batch("CREATE TABLE notes (id integer PRIMARY KEY, text varchar);" \
                                                "INSERT INTO notes VALUES (1, 'Ada Lovelace')")
    RUBY
  end

  after { project.remove }

  def findings(*arguments) = project.command("check", "--format", "json", *arguments).json.fetch("findings")

  it "shows the request whose params cause an error, and none in the mended twin" do
    tests = ["--", RbConfig.ruby, "test/pages_test.rb"]
    expect(findings(*tests)).to match [include("subject" => "PagesController#index", "reach" => %r{GET /pages\?tags\[})]
    project.edit("app/controllers/pages_controller.rb", ".split", ".to_s.split")
    expect(findings(*tests)).to be_empty
  end

  it "varies the rows that a factory made, within their validations, and leaves the database as it was" do
    project.environment = RailsVersions.today
    project.write("app/models/note.rb" => <<~MODEL, "test/note_test.rb" => <<~TEST)
      class Note < ActiveRecord::Base
        validates :text, presence: true
        def initial = text[0].upcase
        def topic = text.split(":")[1].upcase
      end
    MODEL
      %w[./config/environment factory_bot].each { require _1 }
      FactoryBot.define { factory(:note) { text { "re:cats" } } }
      Note.transaction { FactoryBot.create(:note).then { [_1.initial, _1.topic] } && raise(ActiveRecord::Rollback) }
    TEST
    found = findings("--only", "Note#", "--", RbConfig.ruby, "test/note_test.rb")
    expect(found.select { _1["reach"].include?("the tests make") })
      .to match [include("subject" => "Note#topic", "counterexample" => include("ruby" => /\Anote1 = Note.create!/))]
    expect(project.ruby("-rsqlite3", "-e", 'p SQLite3::Database.new("db").execute("SELECT id FROM notes")').out)
      .to eq("[[1]]\n")
  end

  it "shows nothing that a development database holds" do
    project.write("app/models/note.rb" => <<~RUBY)
      class Note < ActiveRecord::Base
        def self.number(skip) = skip > 1 ? 0 : Integer(pick(:text).strip)
      end
    RUBY
    expect(findings("--only", "Note.")).to match [include("message" => /Integer\(\): \[a stored value\]/)]
  end
end
