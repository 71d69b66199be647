# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "rtr infer" do
  let(:project) { Project.new }

  let(:kinds) { { "bug" => "bug", "raises" => "error", "safe" => "success" } }

  let(:shelf) { <<~RUBY }
    class Shelf
      def initialize
        @books = []
        @lent = 0
      end

      def put(title) = @books << title

      def second = @books.empty? ? nil : @books[1].upcase

      def lend(count)
        raise ArgumentError, "too many" if count > 5

        @lent += count
      end
    end

    module Shares
      def self.each_of(total, people) = total / people
      def self.per_day(pages, from, to) = each_of(pages, to - from)
    end
  RUBY

  after { project.remove }

  def rtr(...) = project.command(...).to_a

  def infer(source, *arguments)
    project.write("code.rb" => source)
    rtr("infer", "--timeout", "60", *arguments, "code.rb")
  end

  def specs(source, *arguments)
    out, = infer(source, "--format", "json", *arguments)
    JSON.parse(out, symbolize_names: true)[:methods].to_h { |method| method.values_at(:subject, :specs) }
  end

  def subjects_of(kind, rows) = rows.select { _1.first == kind }.map { _1[1] }.uniq

  def buggy(specs) = specs.select { |_, list| list.any? { _1[:kind] == "bug" } }.keys

  # A label is `# bug: SUBJECT EXCEPTION`, `# raises: SUBJECT EXCEPTION` or `# safe: SUBJECT`.
  Dir.glob("infer/*.rb", base: __dir__).each do |name|
    it "finds the bugs and errors that #{name} is marked with, and no other bug" do
      source = File.read(File.join(__dir__, name))
      found = specs(source).flat_map { |subject, list| list.map { [_1[:kind], subject, *_1[:exception]] } }
      labels = source.scan(/# (bug|raises|safe): (.*)/).map { |label, rest| [kinds.fetch(label), *rest.split] }

      expect(found).to include(*labels)
      expect(subjects_of("bug", found)).to match_array(subjects_of("bug", labels))
    end
  end

  it "gives success, error and bug specs, with bugs first" do
    found = specs(shelf)

    expect(found.keys.first(2)).to eq(buggy(found)).and eq(["Shelf#second", "Shares.per_day"])
    expect(found["Shelf#lend"]).to match(
      [include(kind: "error", exception: "ArgumentError", pre: "(Integer count) { count > 5 }"),
       include(kind: "success", pre: "(Integer count) { count <= 5 }", post: /@lent == count \+ old\(@lent\)/)]
    )
    expect(found["Shares.each_of"]).to match([include(kind: "success", pre: /people != 0/)])
  end

  it "writes plain conditions, and no result that holds only for a few rounds of a loop" do
    found = specs(<<~RUBY)
      module Plain
        def self.rate(stars = 3) = stars.between?(1, 5) ? stars : raise(RangeError)
        def self.factorial(n) = (1..n).reduce(1, :*)
      end
    RUBY

    expect(found["Plain.rate"].first[:pre])
      .to eq("(?Integer stars) { given?(:stars) && stars <= 0 || given?(:stars) && stars > 5 }")
    expect(found["Plain.factorial"].map { _1[:post] }).to eq(["Integer r { r == 1 }", "Integer"])
  end

  it "prints Ruby that shows each bug, and exits 1" do
    out, _, status = infer(shelf)
    errors = out.scan(/reproduce: (.*)/).flatten.map do |ruby|
      project.ruby("-r./code", "-e", ruby).err[/\((\w+Error)\)/, 1]
    end

    expect([errors, status]).to eq([%w[NoMethodError ZeroDivisionError], 1])
  end

  it "blames no culprit that was handed in, and no class that was guessed" do
    found = specs(<<~RUBY)
      class Link
        attr_reader :rest

        def initialize = @rest = nil
        def hops = 1
      end

      class Shape
        def twice = area * 2
      end

      class Square < Shape
        def area = 4
      end

      module Given
        def self.field(link) = link.rest.hops
        def self.key(options) = options[:size] + 1
        def self.label(thing) = "size " + thing.size
        def self.early(name, loud) = (loud ? name.upcase : 0).then { name.nil? ? "" : name }
      end
    RUBY

    expect(found.keys).to include("Given.field", "Given.key", "Given.label", "Given.early", "Shape#twice")
    expect(buggy(found)).to be_empty
  end

  it "finds a misspelt name on a rare branch" do
    found = specs("module Tally\n  def self.up(count) = count == 123_456_789 ? cuont : count + 1\nend\n")

    expect(found["Tally.up"].first)
      .to include(exception: "NameError", counterexample: include(ruby: "Tally.up(123456789)", confirmed: true))
  end

  it "reports a counterexample whose run is stopped only if its failure is certain" do
    found = specs(<<~RUBY)
      module Log
        SEEN = []

        def self.plain(lines) = lines.first.strip
        def self.counted(lines) = (SEEN << 1) && lines.first.strip
        def self.saved(lines) = [File.write("log", ""), lines.first.strip]
        def self.perhaps(lines) = File.write("log", "") && lines.first.strip
      end
    RUBY
    confirmed = found.slice(*buggy(found)).transform_values { _1.first.dig(:counterexample, :confirmed) }

    expect(confirmed).to eq("Log.plain" => true, "Log.counted" => true, "Log.saved" => false)
    expect(Dir.children(project.directory)).to eq(["code.rb"])
  end

  it "sets the clock in the Ruby for a bug that needs a certain day" do
    out, = infer(<<~RUBY)
      require "date"

      module Billing
        def self.due
          today = Date.today
          Date.new(today.year, today.month + 1, 1)
        end
      end
    RUBY

    expect(project.ruby("-r./code", "-e", out[/reproduce: (.*)/, 1]).err).to include("Date::Error")
  end

  it "finds the same in several processes" do
    expect(specs(shelf, "--jobs", "2").transform_values(&:size)).to eq(specs(shelf).transform_values(&:size))
  end

  it "prints annotations that load and verify" do
    out, = infer(shelf, "--format", "rtr")
    project.write("types.rb" => out)

    expect(out).to include("'self.each_of', '(Integer total, Integer people { people != 0 }) -> Integer'")
    expect(rtr("verify", "--no-cache", "--strict", "code.rb", "types.rb").last).to eq(0)
  end

  it "exits 2 on bad usage" do
    expect(infer("LIMIT = 1\n").drop(1)).to match([/nothing to infer/, 2])
    expect(infer(shelf, "--jobs", "0").drop(1)).to match([/invalid argument: --jobs 0/, 2])
  end
end
