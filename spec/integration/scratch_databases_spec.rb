# frozen_string_literal: true

require_relative "../support/postgresql"
require_relative "../support/project"
require_relative "../support/rails_versions"

RSpec.describe "a real run that uses a database" do
  # Each method breaks its contract only after it has tried to leave something behind.
  let(:project) { Project.new("app.rb" => <<~'RUBY') }
    require "rtr/active_record"
    require "active_support/all"
    require "action_mailer"
    require "active_job"

    environment = ENV.fetch("RAILS_ENV")
    main = ENV["PGDATABASE"] ? { adapter: "postgresql" } : { adapter: "sqlite3", database: "main.sqlite3" }
    ActiveRecord::Base.configurations = { environment => { primary: main, other: { adapter: "sqlite3", database: "other.sqlite3" } } }
    ActiveRecord.async_query_executor = :global_thread_pool if ActiveRecord.respond_to?(:async_query_executor=)
    ActiveRecord::Base.establish_connection(:primary)
    class Note < ActiveRecord::Base; end
    class Elsewhere < ActiveRecord::Base
      self.abstract_class = true
      establish_connection :other
    end
    class Memo < Elsewhere; end
    [Note, Memo].each { |model| model.connection.create_table(model.table_name) { |t| t.string :text } }
    Note.create!(text: "what Ada wrote")

    ActiveJob::Base.logger = nil
    ActiveJob::Base.queue_adapter = :inline
    class Job < ActiveJob::Base
      def perform = File.write("job", "")
    end
    class Mailer < ActionMailer::Base
      self.delivery_method = :file
      self.file_settings = { location: "mail" }
      def hello = mail(to: "a@example.com", from: "b@example.com", body: "hello")
    end

    class Writer
      INSERT = "INSERT INTO notes (text) VALUES ('raw')"
      def raw(sql) = Note.connection.raw_connection.then { _1.respond_to?(:exec) ? _1.exec(sql) : _1.execute_batch(sql) }
      def create = Note.create! && Note.count
      def second = Memo.create! && Memo.count
      def directly = raw(INSERT).then { 1 }
      def commit = (raw("#{INSERT}; COMMIT") rescue raw(INSERT) rescue 1).then { 1 }
      def after_rollback = (raw("ROLLBACK; #{INSERT}") rescue 1).then { 1 }
      def threaded = Thread.new { Note.create! }.tap { _1.report_on_exception = false }.join(0.2).then { 1 }
      def async = Note.all.then { _1.respond_to?(:load_async) ? _1.load_async : _1 }.each(&:destroy).size
      def job = Job.perform_later && 1
      def mail = Mailer.hello.deliver_now && 1
      def stored = Note.first.text
    end
    SUBJECTS = Writer.public_instance_methods(false).sort - [:raw]
    SUBJECTS.each { |name| RTR.type(Writer, name, "() -> nil", timeout: 1) }

    contents = -> { [Note.pluck(:text), Memo.count, Dir["{job,mail}"]] }
    before = contents.call
    results = RTR::Batch.subjects.map { RTR::Batch.verify(_1, effort: :full) }
    puts JSON.generate(unchanged: contents.call == before, reasons: results.map(&:reason),
                       confirmed: results.select { _1.counterexample&.confirmed }.map { _1.subject[/\w+\z/] })
  RUBY

  after { project.remove }

  def run(name, environment)
    result = project.ruby("-rjson", "-rlogger", "app.rb", env: { "RAILS_ENV" => name, **environment })
    expect(result.status).to eq(0), result.err
    result.json.tap { |report| expect(report).to include("unchanged" => true) }
  end

  RailsVersions.each do |rails, environment|
    it "has a copy of each SQLite file, and shows nothing of what is stored in development, on #{rails}" do
      report = run("development", environment.call)
      expect(report["confirmed"]).to include(*%w[create second directly async job mail stored])
      expect(report["reasons"].join).to include("[a stored value]").and(satisfy { !_1.include?("Ada") })
    end

    it "cannot commit to the test environment's PostgreSQL, on #{rails}" do
      expect(run("test", { **environment.call, **PostgreSQL.database })["confirmed"])
        .to include(*%w[create second directly async job mail])
    end
  end

  it "has only the schema of a production SQLite file" do
    report = run("production", RailsVersions.today)
    expect(report["reasons"].join).to include("undefined method `text' for nil")
  end

  it "sends nothing to the PostgreSQL of another environment" do
    report = run("development", { **RailsVersions.today, **PostgreSQL.database })
    expect(report["confirmed"]).to include("second").and(satisfy { !_1.intersect?(%w[create directly commit stored]) })
  end
end
