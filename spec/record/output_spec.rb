# frozen_string_literal: true

require_relative "../support/other_rubies"
require_relative "helper"
require_relative "../support/rails_versions"

RSpec.describe "rtr contracts" do
  include_context "with a project to record"

  let(:shop) { <<~RUBY }
    require "set"
    module Sales
      class String; end
      class Shop
        def initialize(name = "a", open: true) = @name = name
        # The price, with tax.
        def price(amount) = amount * 2
        def self.open(*names, **hours) = new
        def wrap(text, width = 1, style) = text
        def each = yield(1, :a)
        def perhaps = block_given? ? yield : 1
        def feed(duck) = duck.quack
        def same(value) = value
        def [](key) = Sales::String.new
        def größe(type) = Set[type].each
        private def secret = nil
        class << self
          def count(items) = items.size
        end
      end
    end
    module Tools
      module_function
      def twice(number) = number * 2
    end
    def top(text) = text.to_sym
  RUBY
  let(:calls) { <<~RUBY }
    shop = Sales::Shop.open(:a, monday: 9)
    [1, 1.5].each { shop.price(_1) }
    shop.wrap("a", :b) && shop.wrap("a", 2, :b) && shop[1] && shop.größe(1..2) && shop.send(:secret)
    shop.each { |number, _| number }
    shop.perhaps && shop.perhaps { "a" }
    6.times { |index| shop.feed(Object.const_set("Duck\#{index}", Class.new { attr_reader :quack }).new) }
    [1, "a", :a, [], 1.5, Object.new, nil].each { shop.same(_1) }
    [[], [1]].each { Sales::Shop.count(_1) }
    Tools.twice(1) && top("a")
    puts "done"
  RUBY

  before do
    project.write("shop.rb" => shop, "calls.rb" => calls)
    rtr("record", "--", RbConfig.ruby, "-r", "./shop", "calls.rb")
  end

  def checked_run(*files)
    project.ruby("-r", "rtr", *files.flat_map { ["-r", "./#{_1}"] }, "calls.rb", env: { "RTR_VERIFY" => "off" })
  end

  it "prints RBS that is valid, even for core classes and odd names" do
    record(<<~RUBY)
      class Array; def second = self[1]; def first = 1; end
      class Größe < Struct.new(:a); define_method("a b") { |end_, top| KeyError.new }; def self.type(class:) = new; end
      class Table < Hash; include Comparable; define_method("a b") { Größe.type(class: 1).send("a b", 1, Table) }; end
      [[1].second, [1].first, Table.new.send("a b")]
    RUBY
    expect(rtr("contracts").out).to include("def same: [T] (T value) -> T", "def wrap: (::String text, Symbol style)")
    expect_valid_rbs
  end

  it "prints valid RBS for the example Rails application and all its gems" do
    skip "this Ruby has no Rails" if OtherRubies.running?
    FileUtils.cp_r("#{Project::ROOT}/examples/rails_app/.", project.directory)
    run = record(<<~RUBY, "--include", "*", file: "script.rb")
      $LOAD_PATH.unshift(*#{RailsVersions.today["RUBYLIB"].split(":")})
      require "./config/environment"
      load "db/schema.rb"
      Rails.application.eager_load!
      Order.new(customer: Customer.new).valid?
    RUBY
    expect(run.status).to eq(0), run.err
    expect(signatures.keys).to include("ActiveRecord::Core#initialize")
    expect_valid_rbs
  end

  it "prints annotations that load, and that the recorded calls meet" do
    project.write("types.rb" => rtr("contracts", "--format", "rtr").out)
    expect(project.read("types.rb")).to include("RTR.type Sales::Shop, :price, '(Float) -> Float'")
    expect(checked_run("shop", "types")).to have_attributes(out: "done\n", err: "")
  end

  it "declares the attributes of the instance variables that it saw" do
    record("class Box; attr_reader :a, :unset; attr_accessor :b; def initialize = @a = @b = 1; end; Box.new")
    expect(rtr("contracts").out[/^class Box.*?^end/m].scan(/def (.*)/).flatten)
      .to contain_exactly("initialize: () -> void", "a: () -> Integer", "b: () -> Integer", "b=: (Integer) -> Integer")
  end

  it "prints YARD" do
    expect(rtr("contracts", "--format", "yard").out).to include(<<~TEXT.gsub(/^/, "  "))
      # @!method price(amount)
      #   @overload price(amount)
      #     @param amount [Float]
      #     @return [Float]
    TEXT
  end

  it "answers a query, and exits 1 when no call fits" do
    expect(rtr("contracts", "--query", "Sales::Shop#price(Integer)")).to have_attributes(out: "Integer\n", status: 0)
    expect(rtr("contracts", "--query",
               "Sales::Shop#price(Time)")).to have_attributes(out: /no recorded call/, status: 1)
    expect(rtr("contracts", "--query", "price")).to have_attributes(err: /cannot read the query/, status: 2)
    expect(rtr("contracts", "--format", "json", "--query", "Sales::Shop#price(_)").json["answers"])
      .to match [include("result" => "Float | Integer")]
  end

  it "inserts annotations that hold, adds nothing else, and does so once" do
    expect(rtr("contracts", "--insert").out).to start_with("shop.rb: 14 methods\n")
    expect(project.read("shop.rb").lines.grep_v(/^ *# @rtr /).join).to eq(shop)
    expect(checked_run("shop")).to have_attributes(out: "done\n", err: "")
    expect { rtr("contracts", "--insert") }.not_to change { project.read("shop.rb") }
  end

  it "inserts YARD tags once" do
    2.times { rtr("contracts", "--insert", "--format", "yard") }
    expect(project.read("shop.rb")).to include("end\n# @param text [String]\n# @return [Symbol]\ndef top(")
  end

  it "keeps line ends, and leaves alone what is annotated or has changed" do
    source = <<~RUBY
      \uFEFFmodule Sales
        class Shop
          extend RTR::Annotate
          TEXT = "
          def same(value)"
          type :each, '() -> %any'
          def each = yield(1, :a)
          type '(%any) -> %any'
          def price(amount) = amount * 2
          def wrap(text) = text
          def [](key) = key
        end
      end
    RUBY
    project.write("shop.rb" => source.gsub("\n", "\r\n"))
    rtr("contracts", "--insert")
    added = "    # @rtr (Integer) -> Sales::String\n    # @rtr recorded: true\n"
    expect(project.read("shop.rb")).to eq(source.sub(/^(?= +def \[)/, added).gsub("\n", "\r\n"))
  end

  it "inserts after a byte order mark, and keeps bytes that are not UTF-8" do
    project.write("shop.rb" => "\uFEFFdef top(text) = text.to_sym # caf\xE9\r\n__END__\r\n\xFF")
    before = project.read("shop.rb").b
    rtr("contracts", "--insert")
    added = "# @rtr (String) -> Symbol\r\n# @rtr recorded: true\r\n"
    expect(project.read("shop.rb").b).to eq(before.sub("def", "#{added}def"))
  end

  it "names a file that no longer parses" do
    project.write("shop.rb" => "class")
    expect(rtr("contracts", "--insert")).to have_attributes(status: 2, err: /shop.rb/)
  end
end
