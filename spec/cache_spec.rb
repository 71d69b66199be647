# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "the cache" do
  shop = <<~RUBY
    require "rtr"
    RTR.type_alias "%small", 'Integer n { 0 <= n < 10 }'
    $offset = 1

    module Sign
      def sign = 1
    end

    class Shop
      extend RTR::Annotate
      include Sign

      LIMIT = 5
      STEPS = [1, 2].freeze
      LEFT = Object.new
      RIGHT = LEFT
      var_type :@stock, 'Integer n { n > 0 }'

      def initialize = @stock = 1
      def helper = 1
      def hook = 1
      def noisy = 1
      def note = <<~TEXT
        a
      TEXT

      type '() -> Integer r { r > 0 }', timeout: 600
      def own = 1

      type '() -> Integer r { r > 0 }'
      def callee = helper

      type '() -> Integer r { r > 0 }'
      def constant = LIMIT

      type '() -> Integer r { r > 0 }'
      def contents = STEPS[1]

      type '() -> true'
      def identity = LEFT.equal?(RIGHT)

      type '() -> Integer r { r > 0 }'
      def mixin = sign

      type '() -> Integer r { r > 0 }'
      def global = $offset

      type '(%small) -> Integer r { r < 10 }'
      def aliased(n) = n

      type '() -> Integer r { r > 1 }'
      def signature = 2

      type '(Integer) -> Integer', raises: [ArgumentError]
      def option(n) = n.zero? ? raise(ArgumentError) : n

      type '() -> Integer r { r == 2 }'
      def heredoc = note.size

      type '() -> Integer r { r > 0 }'
      def core = -3.abs

      bonus = 1
      type '() -> Integer r { r > 0 }'
      define_method(:captured) { bonus }
    end
  RUBY
  edits = {
    "own" => ["def own = 1", "def own = 0"], "callee" => ["def helper = 1", "def helper = 0"],
    "constant" => ["LIMIT = 5", "LIMIT = 0"], "contents" => ["[1, 2]", "[1, 0]"],
    "identity" => ["RIGHT = LEFT", "RIGHT = Object.new"], "mixin" => ["def sign = 1", "def sign = 0"],
    "global" => ["$offset = 1", "$offset = 0"], "aliased" => ["n < 10 }'\n$", "n < 11 }'\n$"],
    "signature" => ["r > 1 }", "r > 2 }"], "option" => ["[ArgumentError]", "[]"], "heredoc" => ["    a\n", "    ab\n"],
    "captured" => ["bonus = 1", "bonus = 0"],
    "core" => ["$offset =", "Integer.prepend(Module.new { def abs = 0 })\n$offset ="]
  }

  let(:project) { Project.new("lib/shop.rb" => shop) }

  after { project.remove }

  def entries = Dir[project.path(".rtr/cache/*")]

  def unproved(run) = run.verdicts.reject { |_, verdict| verdict == "proved" }.keys

  it "answers a second run, unless --no-cache is given" do
    expect(project.verify("--no-cache").verdicts.values).to all(eq("proved"))
    expect(entries).to be_empty
    first = project.verify
    second = project.verify
    expect(second.fresh).to be_empty
    expect(second.results.values.map { _1.except("ms", "cached") }).to eq(first.results.values.map { _1.except("ms") })
    expect(project.verify("--no-cache").fresh).to eq(first.verdicts.keys)
  end

  it "gives up a proof for each kind of change that it rested on" do
    project.verify
    edits.each_with_index do |(_, edit), index|
      project.edit("lib/shop.rb", *edit)
      expect(unproved(project.verify)).to match_array(edits.keys.first(index + 1).map { "Shop##{_1}" })
    end
  end

  it "is looked up by several processes as it is by one" do
    project.verify
    one, several = %w[1 3].map { project.verify("--jobs", _1).results.transform_values { |it| it.except("ms") } }
    expect(several.to_a).to eq(one.to_a)
    project.edit("lib/shop.rb", *edits["signature"])
    expect(unproved(project.verify("--jobs", "3"))).to eq(["Shop#signature"])
  end

  it "verifies again only the edited method and its dependents, though others have moved" do
    project.verify
    project.edit("lib/shop.rb", "def helper = 1", "def helper\n    2\n  end")
    project.edit("lib/shop.rb", "def own = 1", "def own = 2")
    run = project.verify
    # A block's meaning depends on all the text before it.
    expect(run.fresh).to contain_exactly("Shop#own", "Shop#callee", "Shop#captured")
    expect(project.read("lib/shop.rb").lines[run.results["Shop#signature"]["line"] - 1]).to include("def signature")
  end

  {
    "a new subclass" => "class Outlet < Shop; def helper = 0; end",
    "a prepended module" => "Shop.prepend(Module.new { def helper = 0 })",
    "a redefinition" => "class Shop; def helper = 0; end"
  }.each do |change, text|
    it "sees #{change} in another file" do
      project.verify
      project.write("lib/z.rb" => text)
      expect(unproved(project.verify)).to eq(["Shop#callee"])
    end
  end

  it "knows a large family, and an admitted class, whatever was met before them" do
    project.write("lib/shop.rb" => <<~RUBY)
      class Item; def price = 1; end
      class Sale < Item; def price = 2; end
      60.times { Object.const_set("Item\#{_1}", Class.new(Item)) }
      class Lookalike; def price = 3; end
      RTR::Model.admit(Lookalike, as: Item)
      class Shop
        extend RTR::Annotate
        type '(Item) -> Integer r { r > 0 }'
        def price(item) = item.price
      end
    RUBY
    expect(project.verify.verdicts).to eq("Shop#price" => "proved")
    project.write("lib/a.rb" => "class Till; extend RTR::Annotate; type '() -> Integer'; def sum = 1; end")
    expect(project.verify.fresh).to eq(["Till#sum"])
  end

  it "sees a magic comment move to where it counts" do
    comment = "# frozen_string_literal: true\n"
    code = ["class Shop\n", "extend RTR::Annotate\ntype '() -> String'\ndef text = 'a' << 'b'\nend\n"]
    project.write("lib/shop.rb" => code.join(comment))
    expect(unproved(project.verify)).to eq([])
    project.write("lib/shop.rb" => comment + code.join)
    expect(unproved(project.verify)).to eq(["Shop#text"])
  end

  it "sees a magic comment, a var_type and the inert calls change" do
    project.write("lib/shop.rb" => <<~RUBY)
      # frozen_string_literal: false
      RTR.configure { |c| c.inert << "Shop#audit" }
      class Shop
        extend RTR::Annotate
        var_type :@stock, 'Integer n { n > 0 }'
        def audit = 1 / 0
        type '() -> String'
        def text = "a" << "b"
        type '() -> Integer r { r > 0 }'
        def stock = @stock
        type '() -> nil'
        def quiet = (audit; nil)
      end
    RUBY
    expect(unproved(project.verify)).to be_empty
    [%w[false true], ["n > 0", "n >= 0"], ["Shop#audit", "Shop#other"]].each { project.edit("lib/shop.rb", *_1) }
    expect(unproved(project.verify)).to eq(%w[Shop#text Shop#stock Shop#quiet])
  end

  it "still refuses a signature whose names have gone, though the proof never used them" do
    project.write("lib/shop.rb" => <<~RUBY)
      module Parts; class Bolt; end; end
      class Shop
        extend RTR::Annotate
        type '() ?{ (Array<Parts::Bolt>) -> nil } -> Integer'
        def size = 1
      end
    RUBY
    expect(project.verify.status).to eq(0)
    project.edit("lib/shop.rb", "class Bolt", "class Nut")
    expect(project.verify).to have_attributes(status: 2, err: /unknown type Parts::Bolt/)
  end

  it "keeps a refutation whole, and drops it when its lines move" do
    project.edit("lib/shop.rb", "def own = 1", 'def own = "é\t".size - 2')
    first, second = Array.new(2) { project.verify("--only", "own").results["Shop#own"] }
    expect(second.except("ms")).to eq(first.except("ms").merge("cached" => true))
    project.edit("lib/shop.rb", "module Sign", "\nmodule Sign")
    expect(project.verify("--only", "own").fresh).to eq(["Shop#own"])
  end

  it "keeps a verdict that the clock ended only at the second time in a row, and not past a new limit" do
    project.edit("lib/shop.rb", "def own = 1", <<~RUBY)
      def own = 1
      type '(Integer n) -> Integer r { r != 7 }', timeout: 0.001
      def slow(n) = (1..n).sum { _1 * _1 }
    RUBY
    runs = Array.new(3) { project.verify("--only", "slow").results["Shop#slow"].values_at("code", "cached") }
    expect(runs).to eq([["time-limit", nil], ["time-limit", nil], ["time-limit", true]])
    project.edit("lib/shop.rb", "0.001", "0.002")
    2.times { expect(project.verify("--only", "slow").fresh).to eq(["Shop#slow"]) }
  end

  it "passes over entries that are damaged, forged, swapped, or from another version" do
    subjects = project.verify.verdicts.keys
    damage = [->(_) { "" }, ->(text) { text[0, text.size / 2] }, ->(text) { text.sub("proved", "refuted") },
              ->(text) { text.sub("rtr-cache 1", "rtr-cache 2") }, ->(_) { Marshal.dump([Object.new, "\xFF"]) }]
    texts = entries.map { File.binread(_1) }
    entries.zip(texts).each_with_index do |(file, text), index|
      File.binwrite(file, damage[index]&.call(text) || texts[index - 1])
    end
    expect(project.verify).to have_attributes(status: 0, err: "", fresh: subjects)
    project.write("newer.rb" => 'RTR.send(:remove_const, :VERSION); RTR::VERSION = "99"')
    expect(project.verify("-r", "./newer", "lib").fresh).to eq(subjects)
  end

  it "is safe under concurrent writers, and where it cannot be written" do
    writers = Array.new(3) { Thread.new { project.verify("--jobs", "2") } }
    expect(writers.map(&:value)).to all(have_attributes(status: 0, err: ""))
    expect(project.verify.fresh).to be_empty
    expect(entries.size).to eq(edits.size)
    FileUtils.rm_rf(project.path(".rtr"))
    project.write(".rtr" => "")
    expect(project.verify).to have_attributes(status: 0, err: "")
  end

  it "backs a proof in a running program, which a later change still voids" do
    project.verify
    run = project.ruby("-r", "./lib/shop", "-e", <<~RUBY)
      RTR.configure { |c| c.cache = ".rtr/cache" }
      Shop.new.callee
      p RTR.results.map(&:cached)
      Shop.class_eval("def helper = 0")
      Shop.new.callee
    RUBY
    expect(run).to have_attributes(out: "[true]\n", err: /Shop#callee is refuted/)
  end
end
