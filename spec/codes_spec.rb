# frozen_string_literal: true

require_relative "../rakelib/tables"
require_relative "support/page"

RSpec.describe "codes and help" do
  let(:project) { Project.new }

  after { project.remove }

  def results(*more, env: {})
    project.write("app.rb" => [program, *more].join("\n"))
    project.verify("app.rb", "--no-audit", env:).results
  end

  def lines_of(result) = result["help"].lines(chomp: true).drop(1)

  it "are as the manual has them (`rake tables` rewrites it)" do
    expect(Tables::PAGES).to all(satisfy { |page| File.read(page, encoding: "UTF-8") == Tables.fresh(page) })
  end

  describe "on their page" do
    page = Page.new("docs/codes.md")
    sections = page.text.split(/^### /).to_h { |section| [section[/.*/], section[/^```diff\n(.*?)^```$/m, 1]] }

    it "each have a section, with an example unless the cause is outside the method" do
      codes = RTR::Vocabulary.codes.map { _1[:code] }
      expect(sections.keys).to include(*codes)
      expect(codes.reject { sections[_1] }).to eq(%w[outdated no-solver solver-died process-died internal-error])
    end

    it "show how a verdict is outdated" do
      project.write("app.rb" => page.checked("$rate"))
      expect(project.ruby("-rrtr", "app.rb")).to have_attributes(status: 0, err: "")
    end

    # One process takes several examples, each in a class of its own. Gives the results of each.
    define_method(:outcomes) do |diffs, without:|
      classes = diffs.map.with_index do |diff, index|
        code = diff.lines.reject { _1.start_with?(without) }.map { _1.sub(/\A[-+ ]/, "") }
        "class Example#{index}\nextend RTR::Annotate\n#{code.join}end\n"
      end
      project.write("app.rb" => page["class Node"] + classes.join)
      found = project.verify("app.rb", "--no-audit", env: { "RTR_TIMEOUT" => "30" }).results.values
      found.group_by { _1["subject"][/\d+/].to_i }.values_at(*diffs.each_index)
    end

    sections.compact.each_slice(11).map(&:to_h).each do |examples|
      it "have examples that get them, and cures that are proved: #{examples.keys.join(", ")}" do
        expect(outcomes(examples.values, without: "+")).to match(examples.keys.map { include(include("code" => _1)) })
        expect(outcomes(examples.values, without: "-")).to all(be_an(Array).and(all(include("verdict" => "proved"))))
      end
    end
  end

  it "give each kind one name, and each undecided kind some help" do
    vocabulary = RTR::Vocabulary
    names = (vocabulary.codes + vocabulary.premises + vocabulary.assumptions).map { _1[:code] }
    expect(names).to all(match(/\A[a-z0-9]+(-[a-z0-9]+)*\z/)).and eq(names.uniq)
    expect(vocabulary.codes.reject { _1[:refutes] }).to all(include(help: String))
  end

  context "with a method for each way to break a contract" do
    let(:program) { <<~RUBY }
      class Broken
        extend RTR::Annotate
        var_type :@level, "Integer n { n >= 0 }"
        def initialize = @level = 0
        type "(Integer x { x > 0 }) -> Integer"
        def right(x) = x
        type "(Integer) -> Integer r { r != 3 }"
        def wrong_result(x) = x
        type "(Integer) -> Integer"
        def accidental_error(x) = 1 / x
        type "(Integer) -> Integer", raises: []
        def forbidden_raise(x) = x == 3 ? raise(KeyError) : x
        type "(Integer) -> Integer"
        def broken_state(x) = @level = x
        type "() -> Integer", pure: true
        def forbidden_write = @level += 1
        type "(Integer) -> Integer"
        def unfit_arguments(x) = right(x)
        type "(Integer) -> nil"
        def false_assertion(x) = RTR.assert { x != 3 }
        type "(Integer) -> Integer"
        def found_by_a_run(x) = eval("1 / x")
      end
    RUBY

    it "names the way, whether the solver or a real run found it" do
      codes = results.to_h { |subject, result| [subject.delete_prefix("Broken#"), result["code"]] }
      named = codes.except("right", "found_by_a_run")
      expect(named.values).to eq(named.keys.map { _1.tr("_", "-") })
      expect(codes).to include("right" => nil, "found_by_a_run" => "accidental-error")
    end
  end

  context "with methods that cannot be decided" do
    let(:program) { <<~RUBY }
      module Vendor
        def self.pid(scale = 1, *, round: false, **) = ObjectSpace.count_objects.size * scale
        def self.doubled(n) = (total = 2; n.times { total = (total * total) % 1009 }; total)
        def self.mix0(x) = x
        #{Array.new(30) { "def self.mix#{_1 + 1}(x) = x.odd? ? mix#{_1}(x / 2) : mix#{_1}(x / 3)" }.join("; ")}
        Hidden = Class.new { def size = ObjectSpace.count_objects.size }
        private_constant :Hidden
        def self.hidden = Hidden.new
      end
      class Shop
        extend RTR::Annotate
        type "() -> Integer"
        def deep = Vendor.pid + 1
        type "() -> Integer", pure: true, raises: []
        def strict = Vendor.pid
        type "() -> Integer"
        def hidden = Vendor.hidden.size
        type "(Integer) -> Integer r { r != 3 }"
        def foreign_loop(n) = Vendor.doubled(n) + 0
        type "(Integer n { n >= 0 }) -> Integer r { r != 3 }"
        def own_loop(n) = (total = 2; n.times { total = (total * total) % 1009 }; total)
        type "(Integer) -> Integer", timeout: 0.5
        def heavy(x) = Vendor.mix30(x)
        type "([matches: () -> %bool]) -> Integer"
        def same(other) = other.hash
        type "() -> Integer"
        def direct = GC.count
      end
      class Store
        extend RTR::Annotate
        def initialize(shelf) = @shelf = shelf
        type "() -> Integer"
        def stock = @shelf.tally_up
      end
    RUBY

    it "gives a line that loads, and after which the method is proved" do
      helped = %w[Shop#deep Shop#strict Shop#hidden Shop#heavy Shop#direct]
      before = results
      expect(before["Shop#heavy"]["reason"]).to include("Vendor.mix30 (line 23)")
      expect(lines_of(before["Shop#deep"]))
        .to eq(["RTR.type Vendor, 'self.pid', '(?%any, *%any, round: ?%any round, **%any) -> %any', verify: false"])
      lines = (helped - ["Shop#deep"]).flat_map { lines_of(before[_1]) }
      expect(results(*lines).values_at(*helped)).to all(include("verdict" => "proved"))

      expect(before["Shop#foreign_loop"]["help"]).to include("RTR.type Vendor, 'self.doubled'")
      expect(before["Shop#own_loop"]).to include("code" => "loop-invariant", "help" => /RTR.invariant/)
      expect(before["Shop#same"]).to include("code" => "unknown-class", "help" => /narrower type/)
      expect(lines_of(before["Store#stock"])).to eq(["RTR.var_type Store, :@shelf, 'TYPE'"])
    end
  end
end
