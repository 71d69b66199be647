# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "rtr suggest" do
  let(:source) { <<~RUBY }
    class Cart
      def initialize
        @count = 0
      end

      def add = @count += 1
      def share(total, people) = total / people
      def head(items) = items.first
      def self.tick(second) = second == 59 ? 0 : second + 1
      def run(text) = eval(text)
    end
  RUBY
  let(:project) { Project.new("lib/cart.rb" => source, "test/cart_test.rb" => <<~TESTS) }
    require "cart"
    cart = Cart.new
    [cart.add, cart.share(10, 2), cart.head([1]), Cart.tick(59), Cart.tick(3), cart.run("1")]
  TESTS
  let(:tests) { ["--", RbConfig.ruby, "-Ilib", "test/cart_test.rb"] }

  after { project.remove }

  it "prints refined contracts that load, each of them proved" do
    project.write("contracts.rb" => project.command("suggest", *tests).out)
    expect(project.read("contracts.rb")).to include(
      "RTR.var_type Cart, :@count, 'Integer n { n >= 0 }'", "Integer people { people > 0 }",
      "@count == old(@count) + 1", "-> Integer or nil r { r == items.first }", "r == (second == 59 ? 0 : second + 1)"
    )
    expect(project.verify("lib", "contracts.rb").verdicts)
      .to eq(%w[Cart#initialize Cart#add Cart#share Cart#head Cart.tick].to_h { [_1, "proved"] })
  end

  it "inserts comments that refuse no call, and that refute a broken twin" do
    expect(project.command("suggest", "--insert", *tests).out).to include("lib/cart.rb: 5 methods")
    expect(project.read("lib/cart.rb").lines.grep_v(/# @rtr/).join).to eq(source)
    calls = 'p [Cart.new.share(9, -3), Cart.new.share(1.0, 4), Cart.new.head("a".."c"), Cart.tick(99)]'
    expect(project.ruby("-rrtr", "-r./lib/cart", "-e", calls))
      .to have_attributes(out: %([-3, 0.25, "a", 100]\n), err: "")

    { "== 59 ? 0" => "== 60 ? 0", "+= 1" => "+= 2", "= items.first" => "= items.last" }.each do |from, to|
      project.edit("lib/cart.rb", from, to)
    end
    expect(project.verify.verdicts).to include(%w[Cart#add Cart#head Cart.tick].to_h { [_1, "refuted"] })
  end

  it "leaves unchecked what calls other methods, so that a stub is called as often as before" do
    project.edit("lib/cart.rb", "eval(text)", "size(text) > 1\n  def size(text) = text.size")
    project.command("suggest", "--insert", *tests)
    expect(project.read("lib/cart.rb")).to include("r == (size(text) > 1) }\n  # @rtr checks: :none\n")
    calls = 'cart = Cart.new; def cart.size(_) = p(5); p cart.run("a"), cart.run(nil)'
    expect(project.ruby("-rrtr", "-r./lib/cart", "-e", calls)).to have_attributes(out: "5\n5\ntrue\ntrue\n", err: "")
  end

  it "infers the types when there are no tests" do
    suggestions = project.command("suggest", "--format", "json", "--only", "tick").json.fetch("suggestions")
    expect(suggestions).to match [include("subject" => "Cart.tick", "line" => 9, "comments" => include(/second \+ 1/))]
  end
end
