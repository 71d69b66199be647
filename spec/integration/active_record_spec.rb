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

  def verdicts_on(database)
    run(<<~RUBY)
      ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: #{database.dump})
      ActiveRecord::Base.connection.create_table(:notes) { |t| t.integer :count, default: 0 }
      contents = -> { Dir["*.sqlite3*"].map { File.binread(_1) } << ActiveRecord::Base.connection.select_value("select total_changes()") }
      before = contents.call
      class Note < ActiveRecord::Base; end
      SIGNATURE = '(Integer n) -> Integer r { r > 0 }'
      def model(name, &) = Object.const_set(name, Class.new(ActiveRecord::Base) { self.table_name = "notes" }).extend(RTR::Annotate).class_eval(&)
      model(:Saving) { type SIGNATURE; def go(n) = (save!; n) }
      model(:Creating) { type SIGNATURE; def go(n) = (Note.create!; n) }
      model(:Counting) { type SIGNATURE; def go(n) = Note.count + n }
      model(:Callback) { after_initialize { Note.create! }; type SIGNATURE; def go(n) = n }
      model(:Default) { attribute :count, :integer, default: -> { Note.create!.id }; type SIGNATURE; def go(n) = n }
      model(:Scoped) { default_scope { Note.create! && all }; type SIGNATURE; def go(n) = n }
      model(:Raw) { default_scope { connection.raw_connection.execute("insert into notes default values") && all }; type SIGNATURE; def go(n) = n }
      model(:Narrow) { default_scope { where(count: 12) }; type '() -> Integer'; def go = 600 / (count || 1) }
      RTR.configure { _1.on_refuted = proc {} }
      puts RTR.verify.map { [_1.subject, _1.verdict, _1.counterexample&.confirmed].join(" ") }
      p contents.call == before
    RUBY
  end

  it "confirms on its own copy of a database in memory" do
    result = verdicts_on(":memory:")
    expect(result).to have_attributes(err: "", out: end_with("\ntrue\n"))
    expect(result.out.scan(/(\w+)#go refuted true/).flatten)
      .to include(*%w[Saving Counting Callback Default Scoped Raw Narrow])
  end

  it "sends no SQL to any other database" do
    expect(verdicts_on("notes.sqlite3")).to have_attributes(err: "", out: <<~TEXT)
      Saving#go refuted false
      Creating#go unknown\s
      Counting#go refuted false
      Callback#go unknown\s
      Default#go refuted true
      Scoped#go unknown\s
      Raw#go unknown\s
      Narrow#go refuted true
      true
    TEXT
  end

  [true, false].each do |kernel|
    it "has translations and time zones in a sandbox that #{kernel ? "the kernel" : "a watch"} seals" do
      result = run(<<~RUBY)
        require "active_support/time"
        RTR::Sandbox.define_singleton_method(:kernel?) { #{kernel} }
        outcome = RTR::Sandbox.run(seconds: 60) { [I18n.t("errors.messages.blank"), Time.utc(2020).in_time_zone("Tokyo").hour] }
        p outcome.stopped || outcome.value
      RUBY
      expect(result).to have_attributes(err: "", out: %(["can't be blank", 9]\n))
    end
  end

  it "casts each assigned value as Active Record does" do
    result = run(<<~'RUBY')
      class Note < ActiveRecord::Base
        extend RTR::Annotate
        enum state: { open: 3, shut: 0 }
      end
      values = ["nil", "true", "false", "0", "3", "-2.5", "Float::NAN", '""', '" "', '"12"', '"off"', '"open"', ":shut",
                'BigDecimal("2.345")', 'BigDecimal("1234567.891")']
      %w[count weight title done state price].product(values).each_with_index do |(column, value), index|
        real = Note.new(column => eval(value))[column] rescue next
        next if real.respond_to?(:nan?) && real.nan?

        expected = BigDecimal === real ? "BigDecimal(#{real.to_s.dump})" : real.inspect
        Note.type "() -> %any r { r == #{expected} && r.class == #{real.class} }"
        Note.class_eval "def #{column}_#{index} = (self.#{column} = #{value}; #{column})"
        Note.type "() -> %any r { r != #{expected} }"
        Note.class_eval "def not_#{column}_#{index} = (self.#{column} = #{value}; #{column})"
      end
      RTR.configure { _1.on_refuted = proc {} }
      wrong, right = RTR.verify.partition { _1.subject.start_with?("Note#not_") }
      p [wrong.select(&:proved?).map(&:subject), right.select(&:refuted?).map(&:subject), right.count(&:proved?) > 35]
    RUBY
    expect(result).to have_attributes(err: "", out: "[[], [], true]\n")
  end

  it "tries a save with the outcome that Active Record has" do
    result = run(<<~'RUBY')
      rules = [
        "validates :title, presence: true", "validates :title, length: { in: 1..2 }, allow_nil: true",
        "validates :title, length: { maximum: 2 }", "validates :count, inclusion: { in: [nil, 3] }",
        "validates :count, numericality: { greater_than: 0 }", "validates :count, presence: true, on: :update",
        "validates :count, presence: true, if: :title?, unless: -> { title == 'abc' }",
        "validate { errors.add(:count) if count.to_i > 2 }; before_validation { self.count = title&.size }",
        "after_save { self.count = 1 }; after_save { |note| note.count += 1 }; after_create { self.count = 5 }",
        "before_create { self.count = id }; before_save :title; after_create { self.title = id }"
      ]
      inputs = [[nil, nil], [0, " "], [3, "abc"], ["0.5", "a"]]
      rules.each_with_index do |rule, index|
        model = Object.const_set("Note#{index}", Class.new(ActiveRecord::Base) { self.table_name = "notes" })
        model.extend(RTR::Annotate).class_eval(rule)
        inputs.each_with_index do |(number, text), at|
          body = "self.count = #{number.inspect}; self.title = #{text.inspect}; [save, count, title&.size, persisted?]"
          real = nil
          model.transaction { (real = model.new.instance_eval(body)) && raise(ActiveRecord::Rollback) }
          { right: "==", wrong: "!=" }.each do |name, operator|
            model.type "() -> %any r { r #{operator} #{real.inspect} }"
            model.class_eval "def #{name}#{at} = (#{body})"
          end
        end
      end
      # Real runs would hide a stand-in that is wrong.
      results = RTR::Batch.subjects.map { RTR::Batch.verify(_1, effort: :none) }
      right, wrong = results.partition { _1.subject.include?("right") }
      p right.select(&:refuted?).map(&:subject), wrong.reject(&:refuted?).map(&:subject)
    RUBY
    expect(result).to have_attributes(err: "", out: %([]\n["Note4#wrong3"]\n))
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
