# frozen_string_literal: true

require "fileutils"
require "json"
require "open3"
require "rbconfig"
require "tmpdir"

RSpec.describe "rtr infer" do
  let(:directory) { File.realpath(Dir.mktmpdir) }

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

  after { FileUtils.rm_rf(directory) }

  def rtr(*arguments)
    out, err, status = Open3.capture3(RbConfig.ruby, File.expand_path("../exe/rtr", __dir__), *arguments,
                                      chdir: directory)
    [out, err, status.exitstatus]
  end

  def infer(source, *arguments)
    File.write(File.join(directory, "code.rb"), source)
    rtr("infer", "--timeout", "60", *arguments, "code.rb")
  end

  def specs(source, *arguments)
    out, = infer(source, "--format", "json", *arguments)
    JSON.parse(out, symbolize_names: true)[:methods].to_h { |method| method.values_at(:subject, :specs) }
  end

  def buggy(specs) = specs.select { |_, list| list.any? { _1[:kind] == "bug" } }.keys

  it "gives success, error and bug specs, with bugs first" do
    found = specs(shelf)

    expect(found.keys.first(2)).to eq(buggy(found)).and eq(["Shelf#second", "Shares.per_day"])
    expect(found["Shelf#lend"]).to match(
      [include(kind: "error", exception: "ArgumentError", pre: "(Integer count) { count > 5 }"),
       include(kind: "success", pre: "(Integer count) { count <= 5 }", post: /@lent == count \+ old\(@lent\)/)]
    )
    expect(found["Shares.each_of"]).to match([include(kind: "success", pre: /people != 0/)])
  end

  it "prints Ruby that shows each bug, and exits 1" do
    out, _, status = infer(shelf)
    errors = out.scan(/reproduce: (.*)/).flatten.map do |ruby|
      Open3.capture2e(RbConfig.ruby, "-r./code", "-e", ruby, chdir: directory).first[/\((\w+Error)\)/, 1]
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

  it "runs nothing that touches a file" do
    found = specs(%(module Log\n  def self.close = File.write("closed", "") + [].first\nend\n))

    expect([found.keys, buggy(found), Dir.children(directory)]).to eq([["Log.close"], [], ["code.rb"]])
  end

  it "finds the same in several processes" do
    expect(specs(shelf, "--jobs", "2").transform_values(&:size)).to eq(specs(shelf).transform_values(&:size))
  end

  it "prints annotations that load and verify" do
    out, = infer(shelf, "--format", "rtr")
    File.write(File.join(directory, "types.rb"), out)

    expect(out).to include("'self.each_of', '(Integer total, Integer people { people != 0 }) -> Integer'")
    expect(rtr("verify", "--no-cache", "--strict", "code.rb", "types.rb").last).to eq(0)
  end

  it "exits 2 on bad usage" do
    expect(infer("LIMIT = 1\n").drop(1)).to match([/nothing to infer/, 2])
    expect(infer(shelf, "--jobs", "0").drop(1)).to match([/invalid argument: --jobs 0/, 2])
  end
end
