# frozen_string_literal: true

require_relative "../support/project"
require_relative "../support/rails_versions"

RSpec.describe "the example Rails application" do
  before(:context) do
    @template = Project.new.tap { _1.environment = RailsVersions.today }
    FileUtils.cp_r(File.join(Project::ROOT, "examples/rails_app/."), @template.directory)
    FileUtils.rm_rf([*%w[.rtr tmp log].map { @template.path(_1) }, *Dir[@template.path("db/*.sqlite3*")]])
    run = @template.rake("db:schema:load", env: { "RAILS_ENV" => "test" })
    raise run.err unless run.status.zero?

    # The tables may still be in the write-ahead log.
    Dir[@template.path("db/test.sqlite3*")].product(%w[development production]) do |file, environment|
      FileUtils.cp(file, file.sub("db/test.", "db/#{environment}."))
    end
  end

  after(:context) { @template.remove }

  let(:project) { Project.new.tap { FileUtils.cp_r("#{@template.directory}/.", _1.directory) } }

  before { project.environment = RailsVersions.today }
  after { project.remove }

  def boot(environment, script, env: {})
    project.ruby("-r", "./config/environment", "-e", script, env: { "RAILS_ENV" => environment, **env })
  end

  def plant_bug = project.edit("app/models/concerns/priced.rb", "0].max", "0].min")

  it "proves everything at boot in the test environment, and from the cache under bootsnap" do
    script = "p RTR.results.map { [_1.verdict, _1.cached] }.tally"
    expect(boot("test", script, env: { "BOOTSNAP" => "1" })).to have_attributes(out: "{[:proved, false]=>9}\n", err: "")
    expect(boot("test", script, env: { "BOOTSNAP" => "1" })).to have_attributes(out: "{[:proved, true]=>9}\n", err: "")
  end

  it "does so on the installed Rails too, once it is written for that" do
    project.environment = RailsVersions::INSTALLED
    project.edit("config/application.rb", "load_defaults 7.2", "load_defaults Rails::VERSION::STRING.to_f")
    project.edit("config/application.rb", "enable_reloading = Rails", "cache_classes = !Rails")
    project.edit("app/models/application_record.rb", "primary_abstract_class", "self.abstract_class = true")
    project.edit("app/models/order.rb", "enum :status,", "enum status:")
    project.edit("app/models/customer.rb", "  normalizes", "  # normalizes")
    expect(boot("test", "p RTR.results.map(&:verdict).tally")).to have_attributes(out: "{:proved=>9}\n", err: "")
  end

  it "refuses to boot with a bug in a generated method, unless the baseline lists it" do
    plant_bug
    reported = /priced.rb:11: Order#subtotal_due is refuted: .*\n  reproduce: Order.*subtotal_cents: -\d+/
    expect(boot("test", "")).to have_attributes(status: 1, err: reported)
    expect(project.rake("rtr:baseline", env: { "RAILS_ENV" => "test" }).status).to eq(0)
    expect(boot("test", "")).to have_attributes(status: 0, err: "")
  end

  it "leaves the report to RSpec when that has an example for each subject" do
    plant_bug
    project.write("spec/app_spec.rb" => %(require "rtr/rspec"\nrequire "./config/environment"\n))
    expect(project.rspec(env: { "RAILS_ENV" => "test" }).out).to include("9 examples", "Order#shipping_due is refuted")
  end

  it "is what the command verifies by default, and a change to the schema voids the cache" do
    expect(project.verify("--jobs", "2").verdicts).to include("Customer#discount" => "proved")
    expect(project.verify.fresh).to be_empty
    boot("development", "ActiveRecord::Base.connection.change_column(:customers, :points, :float)")
    expect(project.verify.verdicts).to include("Customer#discount" => "refuted")
  end

  it "is verified but for a file that does not load, or is excluded" do
    project.write("app/models/aardvark.rb" => "class Aardvark < Animal; end")
    broken, excluded = [[], %w[--exclude aardvark.rb]].map { project.verify(*_1) }
    expect(broken).to have_attributes(status: 2,
                                      err: %r{\Artr: app/models/aardvark.rb:1: uninitialized constant Animal})
    expect(excluded).to have_attributes(status: 0, verdicts: broken.verdicts)
    expect(excluded.verdicts.values).to eq(["proved"] * 9)
  end

  it "is booted for one of its models" do
    expect(project.verify("app/models/customer.rb")).to have_attributes(status: 0,
                                                                        verdicts: include("Customer#discount"))
  end

  it "verifies at the first call in development, and again after a reload, which frees the old classes" do
    run = boot("development", <<~RUBY)
      def visit = Order.new(subtotal_cents: 5).subtotal_due
      def reload = Rails.application.reloader.reload!
      p [RTR.results.size, visit, RTR.results.map(&:verdict)]
      8.times { reload; visit }
      # Ruby 3.1's own call cache keeps reloaded classes, with or without the gem. `using` empties it.
      using Module.new
      3.times { GC.start }
      p ObjectSpace.each_object(Class).count { _1.name == "Order" } < 5
      File.write(path = "app/models/concerns/priced.rb", File.read(path).sub("0].max", "0].min"))
      reload
      p [visit, RTR.results.map(&:verdict), RTR.verify.map(&:subject).tally.values.uniq]
    RUBY
    expect(run).to have_attributes(out: "[0, 5, [:proved]]\ntrue\n[0, [:refuted], [1]]\n")
    expect(run.err).to include("subtotal_due is refuted")
  end

  it "serves requests from forked workers, whether the proof came before the fork or after" do
    run = boot("development", <<~RUBY)
      order = Order.create!(customer: Customer.create!(name: "Ada", points: 1000), subtotal_cents: 200)
      order.cancellable?
      2.times do
        Process.wait(fork do
          puts Rack::MockRequest.new(Rails.application).get("/orders/1").body, RTR.results.map(&:verdict).uniq
        end)
      end
    RUBY
    expect(run).to have_attributes(err: "", out: %({"total":180,"cancellable":true}\nproved\n) * 2)
  end

  it "never runs the solver in production, where a failed check is only logged, without its values" do
    plant_bug
    run = boot("production", <<~RUBY)
      def (RTR::Native::Worker).start(*) = abort("the solver was started")
      p [Order.new(subtotal_cents: -4321).subtotal_due, RTR.verify, RTR.results, Rails.configuration.rtr.on_violation]
    RUBY
    expect(run).to have_attributes(status: 0, out: "[-4321, [], [], :warn]\n")
    expect(project.read("log/production.log")).to include("rtr: Order#subtotal_due")
    expect(project.read("log/production.log") + run.err).not_to include("-4321")
  end

  it "boots with no database, and then what needs a column is unknown" do
    project.edit("config/database.yml", "db/<%= Rails.env %>.sqlite3", "db/empty.sqlite3")
    # With no columns, a subject searches for as long as it is allowed.
    script = 'puts RTR.results.find { _1.subject == "Customer#discount" }.then { [_1.verdict, _1.reason, _1.help] }'
    run = boot("test", script, env: { "RTR_TIMEOUT" => "5" })
    expect(run).to have_attributes(status: 0, out: /\Aunknown\n.*its database does not exist.*\n.*db:prepare/)
  end

  it "names a table that is missing" do
    project.edit("config/database.yml", "db/<%= Rails.env %>.sqlite3", "db/empty.sqlite3")
    project.write("db/empty.sqlite3" => "")
    expect(project.verify("--only", "Order#subtotal_due", env: { "RTR_TIMEOUT" => "5" }).results.values)
      .to match [include("reason" => /its table `orders` does not exist/, "help" => /db:prepare/)]
  end

  it "lets config.rtr override the defaults" do
    project.write("config/environments/test.rb" => "Rails.application.configure { config.rtr.verify = :call }")
    expect(boot("test", "p [RTR.results, RTR.configuration.verify]").out).to eq("[[], :call]\n")
  end
end
