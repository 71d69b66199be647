# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "rtr/active_record" do
  let(:project) { Project.new("schema.rb" => <<~RUBY) }
    require "rtr/active_record"
    ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
    ActiveRecord::Base.connection.create_table(:notes) do |t|
      t.integer :count
      t.float :weight
      t.string :title
      t.boolean :done
      t.integer :state
      t.decimal :price, precision: 8, scale: 2
    end
  RUBY

  after { project.remove }

  def run(script) = project.ruby("-r", "./schema", "-e", script)

  [true, false].each do |kernel|
    it "has translations and time zones in a sandbox that #{kernel ? "the kernel" : "a watch"} seals" do
      result = run(<<~RUBY)
        require "active_support/time"
        require "active_support/core_ext/integer/inflections"
        RTR::Sandbox.define_singleton_method(:kernel?) { #{kernel} }
        2.times do
          outcome = RTR::Sandbox.run(seconds: 60) do
            [I18n.t("errors.messages.blank"), 2.ordinalize, Time.utc(2020).in_time_zone("Tokyo").hour]
          end
          p outcome.stopped || outcome.value
        end
      RUBY
      expect(result).to have_attributes(err: "", out: %(["can't be blank", "2nd", 9]\n) * 2)
    end
  end

  it "does not create a SQLite file that is absent" do
    result = project.ruby("-e", <<~RUBY)
      require "rtr/active_record"
      ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: "absent.sqlite3")
      class Note < ActiveRecord::Base
        extend RTR::Annotate
        type '() -> Integer'; def size = count
      end
      puts RTR::Batch.subjects.map { RTR::Batch.verify(_1).verdict }, File.exist?("absent.sqlite3")
    RUBY
    expect(result).to have_attributes(err: "", out: "unknown\nfalse\n")
  end

  it "has a scratch database in a worker whose parent has read the schema" do
    result = project.ruby("-e", <<~RUBY)
      require "rtr/active_record"
      require "active_support/fork_tracker"
      ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: "notes.sqlite3")
      ActiveRecord::Base.connection.create_table(:notes)
      class Note < ActiveRecord::Base
        extend RTR::Annotate
        type '() -> true'; def blank_slate? = new_record?
        type '() -> false'; def stored? = persisted?
      end
      first, second = RTR::Batch.subjects
      RTR::Batch.verify(first)
      RTR::Batch.ready_to_fork
      puts RTR::Pool::Worker.value { RTR::Batch.verify(second).verdict }, Note.count
    RUBY
    expect(result).to have_attributes(err: "", out: "refuted\n0\n")
  end

  it "prefers a valid, saved record, and says so if only another breaks the method" do
    result = run(<<~RUBY)
      class Note < ActiveRecord::Base
        extend RTR::Annotate
        validates :title, presence: true
        validates :count, numericality: { only_integer: true }
        type '() -> Integer'; def share = 100 / count
        type '() -> String'; def heading = title
      end
      RTR::Batch.subjects.map { RTR::Batch.verify(_1) }.each { puts _1.counterexample.ruby, _1.help }
    RUBY
    expect(result.out).to match(/\ANote.create!\(title: "a", count: 0\).share\n\nNote.new.heading\n.*`records: :valid`/)
  end

  it "makes a valid record with the values of a fixture or a factory" do
    project.write("test/fixtures/notes.yml" => "one:\n  title: ZQ-17\n")
    result = run(<<~RUBY)
      require "factory_bot"
      class Note < ActiveRecord::Base
        extend RTR::Annotate
        validate { errors.add(:title) unless title&.sum == "ZQ-17".sum }
        type '() -> Integer', records: :valid; def size = count
      end
      class Memo < Note
        validate { errors.add(:base, "is off") unless weight == 7.25 }
        type '() -> Integer', records: :valid; def length = count
      end
      FactoryBot.define { factory(:memo) { weight { 7.25 } } }
      puts RTR::Batch.subjects.map { RTR::Batch.verify(_1).counterexample.ruby }
    RUBY
    expect(result.out).to match(/\ANote.create!\(.*ZQ-17.*\).size\nMemo.create!\(.*7.25.*\).length\n/)
  end

  it "proves nothing on a version of Rails that the stand-ins have not been compared with" do
    result = run(<<~RUBY)
      def (ActiveRecord).gem_version = Gem::Version.new("99.0")
      class Note < ActiveRecord::Base
        extend RTR::Annotate
        type '() -> %any'; def heading = title
      end
      puts RTR.verify.map { [_1.verdict, _1.reason] }
    RUBY
    expect(result.out).to match(/\Aunknown\n.*Active Record 99.0, for which this gem has no stand-ins/)
  end

  it "refuses a bare signature before a macro" do
    macros = ["scope :a, -> { all }", "delegate :a, to: :title", "enum state: %i[a]", "belongs_to :a", "has_one :a",
              "has_many :as"]
    result = run(<<~RUBY)
      #{macros.inspect}.each_with_index do |macro, index|
        eval "class Note\#{index} < ActiveRecord::Base; extend RTR::Annotate; type '() -> nil'; \#{macro}; end"
      rescue RTR::AnnotationError => e
        puts e.message[/`(.*?)`/, 1]
      end
    RUBY
    expect(result).to have_attributes(err: "", out: macros.map { "#{_1.split.first}\n" }.join)
  end
end
