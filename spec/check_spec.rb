# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "rtr check" do
  let(:project) { Project.new("lib/shop.rb" => <<~RUBY, "test/shop_test.rb" => <<~TESTS) }
    class Cart
      def initialize(owner) = (@owner, @prices = owner, [])
      def add(price) = tap { @prices << price }
      def share(total, people) = total / people
      def coupon(code) = percent(code.split("-"))
      def banner(text, width) = text + "-" * (width - text.size)
      def save(path) = File.write(path, "saved")

      private

      def percent(parts) = parts[1].delete_suffix("%").to_i
    end
  RUBY
    require "shop"
    cart = Cart.new("hunter2-the-owner").add(5)
    [cart.share(10, 2), cart.coupon("SALE-10%"), cart.banner("hi", 8), cart.save("saved.txt")]
  TESTS
  let(:tests) { ["--", RbConfig.ruby, "-Ilib", "test/shop_test.rb"] }

  after { project.remove }

  def check(*options) = project.command("check", "--format", "json", *options)

  def findings(...) = check(...).json.fetch("findings").to_h { |finding| [finding["subject"], finding] }

  def git(*arguments) = project.run("git", "-c", "user.name=a", "-c", "user.email=a@example.com", *arguments)

  it "varies the tests' calls, reaches a private helper by its caller, and prints lines that reproduce" do
    found = findings(*tests)
    expect(found.keys).to eq(%w[Cart#banner Cart#percent])
    expect(found["Cart#percent"]).to include("file" => "lib/shop.rb", "line" => 11, "code" => "accidental-error")
    found.each_value do |finding|
      run = project.run(RbConfig.ruby, "-Ilib", "-rshop", "-e", finding.dig("counterexample", "ruby"))
      expect(run.err).to include("shop.rb:#{finding["line"]}:", "(#{finding["exception"]})")
    end
  end

  it "finds nothing in the mended twin, and lists misuse only on request" do
    project.edit("lib/shop.rb", "parts[1].", "parts[1].to_s.")
    project.edit("lib/shop.rb", 'text + "-" * (width - text.size)', 'text.ljust(width, "-")')
    expect(check(*tests)).to have_attributes(status: 0, json: { "version" => 1, "findings" => [] })
    expect(findings("--all", *tests).transform_values { _1["reach"] })
      .to include("Cart#share" => /misuse.*handed in/)
  end

  it "stores no value of the tests', and lets no varied call write a file" do
    run = check(*tests)
    written = Dir.glob("**/*", File::FNM_DOTMATCH, base: project.directory).select { File.file?(project.path(_1)) }
    expect(written.grep_v(%r{\A\.rtr/cache/})).to contain_exactly("lib/shop.rb", "test/shop_test.rb", "saved.txt")
    expect([run.out, *written.grep(/cache/).map { project.read(_1) }].grep(/hunter2/)).to be_empty
  end

  it "needs no tests, and takes from the profiler only what the loaded program bears out" do
    project.write("lib/shop.rb" => <<~RUBY)
      class Stats
        define_method("made".dup) { 1 }
        def mean(values) = values.sum / values.size
        def generated = made
        private def typo = maed
        private def miscount = generated(1)
      end
    RUBY
    expect(findings.keys).to eq(%w[Stats#mean Stats#typo Stats#miscount])
  end

  it "sees an edit after a cached run" do
    project.write("lib/shop.rb" => "class Stats\n  def mean(values) = values.sum / [values.size, 1].max\nend\n")
    expect(2.times.map { findings }).to eq([{}, {}])
    project.edit("lib/shop.rb", ", 1]", ", 0]")
    expect(findings.keys).to eq(%w[Stats#mean])
  end

  it "keeps accepted findings in the baseline, beside the verdicts, wherever their lines move" do
    project.write(".rtr/baseline.json" => %({ "version": 1, "verdicts": { "Clock#tick": "proved" } }))
    expect([check(*tests), check("--update-baseline", *tests)].map(&:status)).to eq([1, 0])
    expect(JSON.parse(project.read(".rtr/baseline.json")))
      .to include("verdicts" => { "Clock#tick" => "proved" }, "findings" => [/Cart#banner/, /Cart#percent/])
    project.edit("lib/shop.rb", "class Cart", "# Moved.\nclass Cart")
    expect(project.command("check", *tests)).to have_attributes(status: 0, out: /2 findings \(2 accepted\)/)
  end

  it "looks only at what differs from a commit" do
    [%w[init -q], %w[add .], %w[commit -qm first]].each { git(*_1) }
    project.edit("lib/shop.rb", 'code.split("-")', 'code.strip.split("-")')
    expect(findings("--changed", "HEAD", *tests).keys).to eq(%w[Cart#percent])
    expect(check("--changed", "nowhere")).to have_attributes(status: 2, err: /--changed: .*nowhere/)
  end

  it "prints the other formats" do
    expect(project.command("check", "--format", "github", *tests).out).to include("::error file=lib/shop.rb,line=11,")
    expect(project.command("check", "--format", "sarif", *tests).json.dig("runs", 0, "results").size).to eq(2)
  end

  it "says what is wrong with a test command" do
    expect(check("--")).to have_attributes(status: 2, err: /no command follows/)
    expect(check("--", "no-such-command")).to have_attributes(status: 2, err: /cannot run no-such-command/)
    expect(check("--", RbConfig.ruby, "-e1")).to have_attributes(status: 2, err: /loaded none of the project's files/)
  end
end
