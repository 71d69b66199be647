# frozen_string_literal: true

require "shellwords"
require "yaml"
require_relative "support/page"
require_relative "support/rails_versions"

# Each example is taken from its page, given the code that it leaves out, and run.
RSpec.describe "the examples in" do
  let(:project) { Project.new }
  let(:page) { Page.new(self.class.description) }
  let(:clock) { File.read("#{__dir__}/fixtures/clock.rb") }
  let(:shop) { <<~RUBY }
    class Shop
      def initialize = @items = ["tea"]
      def price(amount, tax: 0) = amount + tax + @items.size
    end
  RUBY

  let(:cart) { { "lib/cart.rb" => <<~RUBY, "spec/cart_spec.rb" => <<~SPEC } }
    class Cart
      def initialize(prices) = @prices = prices
      def total = @prices.sum
      def average = total / @prices.size
    end
  RUBY
    require "cart"
    RSpec.describe(Cart) { it("averages") { expect(Cart.new([2, 4]).average).to eq(3) } }
  SPEC

  after { project.remove }

  def succeed = have_attributes(status: 0, err: "")

  def script(text) = project.tap { _1.write("app.rb" => text) }.ruby("-rrtr", "app.rb")

  def verify(text) = project.tap { _1.write("app.rb" => text) }.verify("app.rb")

  # Runs a line that begins with `rtr` or `rake`, as a shell would.
  def enter(line, env: {})
    program, *arguments = Shellwords.split(line.sub(/\A(\$ )?(bundle exec )?/, "").sub(/ +#.*| > .*/, ""))
    programs = { "ruby" => [RbConfig.ruby], "rspec" => [RbConfig.ruby, Gem.bin_path("rspec-core", "rspec")] }
    arguments = arguments.flat_map { |argument| programs.fetch(argument, argument) }
    program.end_with?("rtr") ? project.command(*arguments, env:) : project.rake(*arguments, env:)
  end

  def write_shop
    project.write("lib/shop.rb" => shop,
                  "script.rb" => 'require_relative "lib/shop"; Shop.new.price(1); Shop.new.price(1, tax: 1)',
                  "spec/shop_spec.rb" => 'RSpec.describe("a shop") { it("runs") { load "script.rb" } }')
  end

  describe "README.md" do
    specify do
      expect(page["class Clock"]).to eq(File.read("#{Project::ROOT}/examples/clock.rb"))
      project.write("examples/clock.rb" => page["class Clock"])
      expect(enter(page["rtr verify"].lines.first)).to have_attributes(status: 1, out: page.output("rtr verify"))
    end

    specify "on a gem that has no contracts" do
      project.write(cart)
      expect(enter(page["rtr check"].lines.first)).to have_attributes(status: 1, out: page.output("rtr check"))
    end
  end

  specify "each command's --help" do
    write_shop
    project.write("lib/clock.rb" => clock)
    %w[verify record contracts profile infer].each do |command|
      examples = project.command(command, "--help").out.scan(/^  (rtr #{command} .*)/).flatten
      expect(examples).not_to be_empty
      expect(examples.map { enter(_1) }).to all(have_attributes(status: be < 2, err: satisfy { !_1.include?("error") }))
    end
  end

  describe "docs/comments.md" do
    specify do
      expect(verify(page["class Clock"]).verdicts).to eq("Clock#incr_sec" => "proved")
      project.write("app.rb" => page["class Stats"])
      expect(project.verify("--rbs", "app.rb").verdicts).to eq("Stats#largest" => "refuted", "Stats#total" => "proved")
      project.write("app.rb" => "class Stats\n#{page["def mean"]}end")
      expect(project.command("infer", "app.rb")).to succeed
    end
  end

  specify "every page link to what exists" do
    pages = Dir.glob(%w[*.md docs/*.md], base: Project::ROOT)
    expect(pages.flat_map { |path| Page.new(path).broken_links.map { "#{path}: #{_1}" } }).to eq([])
  end

  describe "docs/check.md" do
    specify do
      project.write("lib/shop.rb" => <<~RUBY, "spec/shop_spec.rb" => <<~SPEC)
        class Cart
          def initialize(owner) = @owner = owner
          def coupon(code) = percent(code.split("-"))
          private def percent(parts) = parts[1].delete_suffix("%").to_i
        end
      RUBY
        require "shop"
        RSpec.describe(Cart) { it("takes a coupon") { expect(Cart.new("a").coupon("SALE-10%")).to eq(10) } }
      SPEC
      expect(enter(page["$ rtr check"].lines.first).out.gsub("'delete", "`delete")).to match(page.output("$ rtr check"))
    end
  end

  describe "docs/suggest.md" do
    specify do
      project.write(cart)
      expect(enter(page["$ rtr suggest"].lines.first).out).to match(page.output("$ rtr suggest"))
    end
  end

  describe "docs/annotations.md" do
    specify do
      verdicts = verify(["class Clock", "class Till", "class Bill"].map { page[_1] }.join).verdicts
      expect(verdicts).to eq(%w[Clock#incr_sec Till#dearest Till#size_of Till#add Bill#share].to_h { [_1, "proved"] })
      expect(script("#{page["class Bill"]}Bill.new.share(1, 0)").err).to include("blaming the caller")
    end
  end

  describe "docs/structures.md" do
    specify do
      methods = ["def concat", "def reverse", "def append"].map { page[_1] }.join
      verdicts = verify("#{page["class Node"]}class Lists\nextend RTR::Annotate\n#{methods}end").verdicts
      expect(verdicts).to eq(%w[concat reverse split_moves split_closes append].to_h { ["Lists##{_1}", "proved"] })
    end
  end

  describe "docs/production.md" do
    specify do
      run = script("#{page["RTR.configure"]}#{clock}p Clock.new.tick(61), RTR.results")
      expect(run).to have_attributes(out: "62\n[]\n", err: include("Clock#tick").and(satisfy { !_1.include?("61") }))

      project.write("app.rb" => "#{clock}p Clock.new.tick(61), RTR.results")
      env = page["RTR_CHECKS"].scan(/(\w+)=(\w+)/).to_h
      expect(project.ruby("-rrtr", "app.rb", env:)).to have_attributes(out: "62\n[]\n", err: "")
    end
  end

  describe "docs/blame.md" do
    specify do
      expect(script(page["class Feeder"]).err).to match(page.output("Feeder#feed: for the block"))
    end
  end

  describe "docs/runtime.md" do
    specify "on checks and guards" do
      run = script("#{page["RTR.configure"]}#{clock.gsub("second", "x")}Clock.new.back(1); Clock.new.tick(60)")
      expect(run.err).to include("Clock#back is refuted").and match(page.output("Clock#tick: argument 1"))

      show = "RTR::Guard::Holder.prepend(Module.new { def define(*all) = puts(all[2]) || super })"
      expect(script("#{clock}#{show}; Clock.new.tick(1)").out.delete("()"))
        .to include(page["def tick"][/if RTR.*/].delete("()"))
    end

    specify "on what a proof removes" do
      expect(script(<<~RUBY)).to succeed
        class Snake
          extend RTR::Annotate
          var_type :@body, 'Array<Integer>'
          type '(Array<Integer> body) -> Integer'
          def gain(body) = body.size - @body.size
        end
        result = RTR.verify.first
        #{page.checked("checks_removed")}
      RUBY
    end
  end

  describe "docs/adapters.md" do
    specify do
      run = verify(<<~RUBY)
        class Record; end
        class Sensor
          extend RTR::Annotate
          var_type :@ghost_level, 'Integer'
          def self.fixed(level) = new.tap { _1.instance_variable_set(:@ghost_level, level) }
          def level = eval("@ghost_level")
          type '() -> Integer r { r >= 0 }'
          def size = level.abs
          type '() -> Integer r { r != 7 }'
          def lucky = level
        end
        #{page["RTR::Model.define"]}
      RUBY
      expect(run.results["Sensor#size"]).to include("verdict" => "proved", "assumptions" => ["Sensor#level is steady"])
      expect(run.results.dig("Sensor#lucky", "counterexample")).to include("ruby" => "Sensor.fixed(7).lucky")
    end
  end

  describe "docs/rspec.md" do
    before { project.write("lib/clock.rb" => clock) }

    specify "on RSpec and Minitest" do
      project.write("spec/a_spec.rb" => "#{page["spec_helper"]}require 'clock'",
                    "a_test.rb" => "require 'minitest/autorun'\n#{page["test_helper"]}require './lib/clock'")
      expect(project.rspec.out).to match(page.output("the contract of Clock#back"))
      expect(project.ruby("a_test.rb").out).to include("RTR::ContractTest#test_Clock#back", "1 failures")
    end

    specify "on counterexamples" do
      enter(page["--emit-specs"])
      emitted = Dir[project.path("spec/counterexamples/*")].map { File.read(_1) }
      expect(emitted).to match([include(page["RSpec.describe"])])
    end
  end

  describe "docs/properties.md" do
    specify do
      expect(verify(<<~RUBY).verdicts).to eq("a sorted list sorts" => "proved")
        class SortedList
          attr_reader :to_a
          def initialize = @to_a = []
          def add(item) = tap { @to_a = [*@to_a, item].sort }
        end
        #{page["RTR.property"]}
      RUBY
      project.write("spec/a_spec.rb" => <<~RUBY)
        require "rtr/rspec"
        class Stack
          def initialize = @items = []
          def push(item) = tap { @items << item }
          def pop = @items.pop
        end
        #{page["RSpec.describe Stack"]}
      RUBY
      expect(project.rspec.out).to match(/#{page.output("1) Stack").source.gsub(/(?<=[=:]\\ )\d/) { '-?\d+' }}/m)
    end
  end

  describe "docs/ci.md" do
    before { project.write("lib/clock.rb" => clock.sub(/^  type .*\n  def year.*\n/, "")) }

    specify "on the baseline" do
      enter(page["--update-baseline"])
      expect(project.read(".rtr/baseline.json")).to eq(page['"verdicts"'])
    end

    specify "on GitHub Actions" do
      job = YAML.safe_load(page["runs-on"]).dig("jobs", "verify")
      line = job["steps"].last["run"].delete_prefix("bundle exec ")
      runs = job.dig("strategy", "matrix", "shard").map { enter(line.sub("${{ matrix.shard }}", _1.to_s)) }
      expect(runs.map(&:status).sort).to eq([0, 0, 0, 1])
    end
  end

  describe "docs/rails.md" do
    specify do
      expect(page["Gemfile"]).to include(%(gem "#{Gem::Specification.load("#{Project::ROOT}/verify.gemspec").name}"))
      run = verify(<<~RUBY)
        require "rtr/active_record"
        ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
        ActiveRecord::Base.connection.create_table(:orders) { _1.integer :shipping_cents }
        #{page["class Order"]}
      RUBY
      expect(run.results.dig("Order#shipping_due", "counterexample", "ruby")).to eq("Order.create!.shipping_due")
    end
  end

  describe "examples/rails_app/README.md" do
    specify do
      FileUtils.cp_r("#{Project::ROOT}/examples/rails_app/.", project.directory)
      expect(page["rake rtr:verify"].lines.map { enter(_1, env: RailsVersions.today).status }).to eq([0, 0])

      project.edit("app/models/concerns/priced.rb", ".max", ".min")
      env = { "RAILS_ENV" => "test", **RailsVersions.today }
      schema, boot = page["RAILS_ENV"].lines.map { _1.delete_prefix("RAILS_ENV=test ") }
      enter(schema, env:)
      expect(project.ruby(boot.split.last, env:).err).to include("RTR::VerificationError")
    end
  end

  describe "docs/recording.md" do
    before { write_shop }

    specify "on the commands" do
      *steps, query, answer = page["rtr record -- rspec"].lines
      expect(steps.map { enter(_1).status }).to all(eq(0))
      expect(enter(query).out).to eq(answer)
      expect(enter(page["tax: _"].lines.first).out).to match(page.output("tax: _"))
    end

    specify "on Ruby and the file" do
      project.edit("script.rb", "; Shop.new.price(1, tax: 1)", "")
      enter("rtr record -- ruby script.rb")
      expect(script("require_relative 'lib/shop'\n#{page.checked("RTR.record")}")).to succeed

      project.write("one.json" => %({"version":1,"methods":[#{page['"owner"']}]}))
      expect(project.command("contracts", "one.json").out).to include("def price: (Float amount) -> Float")
    end
  end

  describe "docs/profile.md" do
    specify do
      project.write("a.rb" => page["def twice"], "lib/clock.rb" => "class Clock; def initialize = @sec = 0; end")
      expect(enter(page["$ rtr profile"].lines.first).then { _1.out + _1.err }).to match(page.output("$ rtr profile"))
      expect(script("require 'rtr/profiler'\n#{page.checked("RTR::Profiler.new")}")).to succeed
    end
  end

  describe "docs/infer.md" do
    specify do
      project.write("sums.rb" => <<~RUBY)
        module Sums
          def self.mean(values) = values.sum / values.size

          def self.per_head(bill, guests) = guests.positive? ? bill / guests : raise(ArgumentError)
        end
      RUBY
      expect(enter(page["$ rtr infer"].lines.first).out).to match(page.output("$ rtr infer"))
    end
  end

  describe "CONTRIBUTING.md" do
    specify do
      run = verify("class Clock\nextend RTR::Annotate\n#{page["# holds"]}end")
      expect(run.verdicts).to eq("Clock#tick" => "proved")

      prelude = Dir["#{Project::ROOT}/rust/engine/prelude/*.rb"].map { File.read(_1, encoding: "UTF-8") }.join
      expect(prelude.gsub(/^ +/, "")).to include(page["def take"].gsub(/^ +/, ""))
    end
  end
end
