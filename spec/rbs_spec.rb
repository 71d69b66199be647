# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "--rbs" do
  let(:project) { Project.new("sig/shop.rbs" => <<~RBS, "lib/shop.rb" => <<~RUBY) }
    module Shop
      type size = :small | :large | "huge"
      class Cart[T]
        def first: (Array[Integer]) -> Integer
        def first_or_nil: (Array[Integer]) -> Integer?
        def self.twice: (Integer) -> Integer
                      | (String) -> String
        def label: (size, ?loud: bool) -> String
        def each_pair: () { ([Integer, String]) -> void } -> self
        def keep: (T) -> T
        def add: (untyped) -> Integer
        def own: () -> String
      end
    end
  RBS
    module Shop
      class Cart
        def first(xs) = xs.first
        def first_or_nil(xs) = xs.first
        def self.twice(x) = x * 2
        def label(size, loud: false) = loud ? "!" : size.to_s
        def each_pair = tap { yield [1, "a"] }
        def keep(x) = x
        def add(x) = x + 1
        # @rtr () -> Integer
        def own = 1
        def untyped = 1

        # Halves it.
        #: (Integer)
        #| -> Integer
        def half(n) = n / 2

        #: (Integer) -> Integer
        def invert(n) = 1 / n

        # @rbs n: Integer -- how many
        # @rbs *rest: String
        # @rbs return: Integer
        def count(n, *rest) = n + rest.size

        # @rbs n: Integer?
        def succ(n) #: Integer
          n + 1
        end
      end
    end
  RUBY

  let(:verdicts) do
    { "first" => "refuted", "first_or_nil" => "proved", "twice" => "proved", "label" => "proved",
      "each_pair" => "proved", "keep" => "proved", "add" => "unknown", "own" => "proved", "half" => "proved",
      "invert" => "refuted", "count" => "proved", "succ" => "refuted" }
  end

  after { project.remove }

  def by_name(run) = run.verdicts.transform_keys { |subject| subject[/\w+\z/] }

  it "proves or refutes what sig/ and comments say, where a method has no contract" do
    run = project.verify("--rbs")
    expect(by_name(run)).to eq(verdicts)
    expect(run.results["Shop::Cart#keep"]["assumptions"]).to include(include("`T`"))
    expect(run.results["Shop::Cart#first"]["marks"].last["place"]).to include("file" => "sig/shop.rbs", "line" => 4)
    expect(by_name(project.verify)).to eq("own" => "proved")
  end

  it "reads files with a byte order mark and CRLF" do
    %w[sig/shop.rbs lib/shop.rb].each { project.write(_1 => "\uFEFF#{project.read(_1).gsub("\n", "\r\n")}") }
    expect(by_name(project.verify("--rbs"))).to eq(verdicts)
  end

  it "leaves out a signature that does not fit its method, and refuses a file that is not RBS" do
    project.edit("sig/shop.rbs", "def first: (Array[Integer])", "def first: ()")
    run = project.verify("--rbs")
    expect([by_name(run), run.err]).to match([verdicts.except("first"), include("sig/shop.rbs:4: Shop::Cart#first")])

    project.edit("sig/shop.rbs", "def own:", "def own")
    expect(project.verify("--rbs")).to have_attributes(status: 2, err: include("sig/shop.rbs:12: this is not RBS"))
  end

  it "checks them at run time, with c.rbs" do
    code = 'RTR.configure { _1.rbs = true }; require "./lib/shop"; Shop::Cart.new.half(1.5) rescue p $!.blame'
    expect(project.ruby("-rrtr", "-e", code).out).to eq(":caller\n")
  end
end
