# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "real runs" do
  let(:project) { Project.new("lib/shop.rb" => <<~RUBY, "lib/rates.rb" => <<~RATES) }
    require "rtr"
    require_relative "rates"

    class Shop
      extend RTR::Annotate

      type '(Integer x) -> Integer r { r > x }'
      def next_one(x) = x + 1

      type '(Integer n { n >= 0 }) -> Integer'
      def share(n) = Marshal.load(Marshal.dump(Rates.new)).split(n)

      type '(String) -> Integer'
      def save(text) = Marshal.dump(File.write("saved.txt", text)).size
    end
  RUBY
    class Rates
      def split(n) = 100 / (n + 1)
    end
  RATES

  after { project.remove }

  def result(name, *options) = project.verify("--only", name, *options).results.fetch("Shop##{name}")

  def break_rates = project.edit("lib/rates.rb", "n + 1", "n - 7")

  it "says how many an undecided method survived, or why there were none" do
    text = project.rtr.out
    expect(text).to match(/runs it survived \d{3,} real runs/).and include("could be made: a run was stopped")
    expect(project.verify.results.transform_values { _1["runs"] })
      .to match("Shop#next_one" => be > 2, "Shop#share" => be > 100, "Shop#save" => 0)
    expect(File).not_to exist(project.path("saved.txt"))
  end

  it "goes the same way each time, and gives a line that fails without the gem's help" do
    break_rates
    first, second = Array.new(2) { result("share", "--no-cache").except("ms") }
    expect(first).to eq(second).and include(
      "counterexample" => { "inputs" => { "n" => "7" }, "ruby" => "Shop.new.share(7)", "confirmed" => true },
      "marks" => [include("place" => include("file" => "lib/rates.rb", "line" => 2))]
    )
    run = project.ruby("-r./lib/shop", "-e", first.dig("counterexample", "ruby"), env: { "RTR_VERIFY" => "off" })
    expect(run.err).to include("ZeroDivisionError")
  end

  it "keeps what they showed only while the code that they ran is the same" do
    runs = result("share")["runs"]
    expect(result("share")).to include("verdict" => "unknown", "cached" => true, "runs" => runs)
    break_rates
    expect(result("share")).to include("verdict" => "refuted")
    expect(result("share")).to include("verdict" => "refuted", "cached" => true)
    project.edit("lib/rates.rb", "n - 7", "n + 7")
    expect(result("share")).to include("verdict" => "unknown")
  end

  it "makes few at a first call, and none for a proof" do
    script = 'Shop.new.then { _1.next_one(1) && _1.share(1) }; puts RTR.results.map(&:runs)'
    expect(project.ruby("-r./lib/shop", "-e", script).out.split.map(&:to_i)).to match([0, be_between(1, 100)])
  end

  it "shows no secret that only a run has read" do
    project.write("key.txt" => "hunter2-is-the-password")
    project.edit("lib/rates.rb", "def split(n) = 100 / (n + 1)", %(KEY = File.read("key.txt")\ndef split(_) = KEY))
    expect(result("share")).to include("reason" => /Rates::KEY.* is not Integer/).and(satisfy { _1.to_s !~ /hunter/ })
  end

  it "pins the clock only where it matters" do
    project.edit("lib/rates.rb", "100 / (n + 1)", "Time.now.to_i / n")
    expect(result("share").dig("counterexample", "ruby")).to eq("Shop.new.share(0)")
    project.edit("lib/rates.rb", "Time.now.to_i / n", "n / (Time.now.month - 12)")
    expect(result("share", "--no-cache").dig("counterexample", "ruby"))
      .to match(/\Adef Time.now.* = Time.new\(\d+, 12, .*share\(0\)\z/)
  end

  describe "as an audit" do
    # The engine is told that `step` is harmless, which it is not.
    def mislead(body, assumptions: [])
      project.edit("lib/shop.rb", "def next_one(x) = x + 1", <<~RUBY)
        def next_one(x) = step(x)
        def step(x) = #{body}
        RTR::Model.define(self, :step, "def step(x) = x + 1", assumptions: #{assumptions})
      RUBY
    end

    it "overturns a false proof, and says whose fault that is" do
      mislead("x.abs * x")
      expect(result("next_one", "--no-audit")).to include("verdict" => "proved", "runs" => 0)
      expect(result("next_one")).to include("verdict" => "refuted", "bug" => /bug in rtr/,
                                            "counterexample" => include("ruby" => "Shop.new.next_one(0)"))
    end

    it "points to the assumptions of a proof that had some" do
      mislead("x", assumptions: ["steps go up"])
      expect(result("next_one")).to include("verdict" => "refuted", "help" => /steps go up/).and(satisfy { !_1["bug"] })
    end

    it "points to a listed premise that a public method breaks" do
      project.write("lib/shop.rb" => <<~RUBY)
        class Shop
          extend RTR::Annotate
          var_type :@stock, "Hash<Symbol, Integer>"
          def initialize = @stock = {}
          def fallback=(text)
            @stock.default = text.to_s
          end
          type "(Symbol) -> Integer or nil"
          def count(name) = [name].map { @stock[_1] }.first
        end
      RUBY
      expect(result("count")).to include("verdict" => "refuted", "help" => /no default/).and(satisfy { !_1["bug"] })
    end

    it "lists a premise that the proof needed and left out" do
      mislead("(@last = x + 1)")
      expect(result("next_one")).to include("verdict" => "proved", "assumptions" => [/frozen/], "bug" => /premise/,
                                            "checks_removed" => [])
    end

    it "runs under RSpec" do
      mislead("x")
      project.write("spec/shop_spec.rb" => 'require "rtr/rspec"; require_relative "../lib/shop"')
      expect(project.rspec("-e", "next_one")).to have_attributes(status: 1, out: /bug in rtr/)
    end

    it "goes on to the other proofs after one that is stopped" do
      mislead('File.write("saved.txt", "")')
      project.write("lib/till.rb" => "RTR.property('double', '(Integer x)') { |x| x + x == 2 * x }")
      expect(project.verify("--only", "next_one", "--only", "double").results.transform_values { _1["runs"] })
        .to match("Shop#next_one" => 0, "double" => be > 2)
    end
  end
end
