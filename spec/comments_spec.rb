# frozen_string_literal: true

require_relative "support/other_rubies"
require_relative "support/project"

RSpec.describe "contracts in comments" do
  clock = <<~RUBY
    class Clock
      # @rtr @sec: Integer s { 0 <= s < 60 }
      # @rtr invariant @sec != 13

      # @rtr () -> self
      def initialize = @sec = 0

      # Goes on by one.
      # @rtr (Integer x { 0 <= x < 60 })
      #   -> Integer r { 0 <= r < 60 }
      # @rtr pure: true, raises: []
      def incr_sec(x) = x == 59 ? 0 : x + 1

      # @rtr (Integer x { 0 <= x < 60 })
      #   -> Integer r { 0 <= r < 60 }
      def incr_min(x) = x == 60 ? 0 : x + 1

      # @rtr () -> Integer r { r != 13 && r < 60 }
      attr_accessor :sec

      # @rtr () -> Integer
      def tick = @sec = incr_sec(@sec)
    end
  RUBY
  verdicts = { "Clock#initialize" => "proved", "Clock#incr_sec" => "proved", "Clock#incr_min" => "refuted",
               "Clock#sec" => "proved", "Clock#tick" => "refuted" }

  def verify(text) = Project.open("code.rb" => text) { |project| project.verify("code.rb") }

  it "gives signatures, options, field types and invariants, in a file that runs without the gem" do
    Project.open("clock.rb" => clock) do |project|
      run = project.verify("clock.rb")
      expect(run.verdicts).to eq(verdicts)
      expect(run.results["Clock#incr_min"]["marks"].map { _1["place"]["line"] }).to eq([16, 15])
      expect(project.ruby("-r./clock", "-e", "p Clock.new.incr_min(59)").out).to eq("60\n")
    end
  end

  { "a byte order mark and CRLF" => "\uFEFF#{clock.gsub("\n", "\r\n")}", "tabs" => clock.gsub(/^  /, "\t"),
    "Latin-1" => "# encoding: iso-8859-1\n# caf\xE9\n#{clock}" }.each do |name, text|
    it("reads a file with #{name}") { expect(verify(text).verdicts).to eq(verdicts) }
  end

  it "finds the method wherever it is defined" do
    run = verify(<<~RUBY)
      module Outer; class Inner <
                          Object
        Odd = Class.new(StandardError)
        # @rtr %small = Integer n { n < 9 }
        # @rtr (%small) -> %small
        def self.same(n) = n
        class << self
          # @rtr (%small) -> %small
          def more(n) = n + 1
        end
        # @rtr (Integer) -> Integer
        # @rtr (String) -> String
        private def twice(x) = x * 2
        alias again twice
        # @rtr (Integer) -> Integer
        # @rtr raises: [Odd]
        define_method(:even) { |n| n.odd? ? raise(Odd) : n }
        if RUBY_VERSION < "2"
          # @rtr () -> String
          def old = 1
        else
          def new = 1
        end
        TEXT = <<~TEXT
          # @rtr () -> String
        TEXT
        def plain = 1
        # @rtr def later: () -> String
        def later = 1
      end; end
      Pair = Struct.new(:a) do
        # @rtr () -> 1
        def one = 1
      end
      # @rtr () -> 2
      def Pair.two = 3
      module Tools
        module_function
        # @rtr () -> 1
        def one = 1
      end
      # @rtr () -> 1
      def top = 1
      Pair.new.one
    RUBY
    expect(run.verdicts).to eq(
      "Outer::Inner.same" => "proved", "Outer::Inner.more" => "refuted", "Outer::Inner#twice" => "proved",
      "Outer::Inner#even" => "proved", "Outer::Inner#later" => "refuted", "Pair#one" => "proved",
      "Pair.two" => "refuted", "Tools#one" => "proved", "Tools.one" => "proved", "Object#top" => "proved"
    )
  end

  it "annotates another class's method, even one that comes later" do
    text = "class A\n# @rtr def B.one: () -> 1\n# @rtr def B#two: () -> 2\nend\n" \
           "class B; def self.one = 1; def two = 3; end"
    expect(verify(text).verdicts).to eq("B.one" => "proved", "B#two" => "refuted")
    expect(verify(text.sub("class B", "class C"))).to have_attributes(status: 2, err: include("code.rb:2: uninit"))
  end

  it "holds includers to a module's named signature" do
    run = verify(<<~RUBY)
      module Sized
        # @rtr def size: () -> Integer n { n > 0 }
      end
      class One; include Sized; def size = 1; end
      class None; include Sized; def size = 0; end
    RUBY
    expect(run.verdicts).to eq("One#size" => "proved", "None#size" => "refuted")
  end

  { "# @rtr (Integer)\n#   -> Integer r {{\ndef f(x) = x" => "code.rb:3: A#f: ",
    "# @rtr (Intger) -> nil\ndef f(x) = nil" => "code.rb:2: A#f: ",
    "# @rtr () -> nil\n# @rtr puer: true\ndef f = nil" => "code.rb:3: unknown option puer",
    "# @rtr () -> nil\n# @rtr pure: [\ndef f = nil" => "code.rb:3: options are written as in a call",
    "# @rtr pure: true\ndef f = nil" => "code.rb:2: these options have no signature",
    "# @rtr\ndef f = nil" => "code.rb:2: @rtr needs a signature",
    "def f = nil\n# @rtr () -> nil" => "code.rb:3: A: no method is defined after" }.each do |body, message|
    it "points into the comment #{body.inspect}" do
      expect(verify("class A\n#{body}\nend\n")).to have_attributes(status: 2, err: include(message))
    end
  end

  it "verifies at a first call and checks at run time, also from bootsnap's cache and after a reload" do
    skip "this Ruby has no bootsnap" if OtherRubies.running?
    Project.open("clock.rb" => clock, "main.rb" => <<~RUBY) do |project|
      require "bootsnap"
      Bootsnap.setup(cache_dir: "cache", load_path_cache: false, compile_cache_yaml: false, compile_cache_json: false)
      require "rtr"
      2.times do
        load File.expand_path("clock.rb")
        p Clock.new.incr_sec(1), RTR.results.find { _1.subject == "Clock#incr_sec" }.verdict
        Clock.new.incr_sec(60) rescue p $!.blame
        Object.send(:remove_const, :Clock)
      end
    RUBY
      2.times { expect(project.ruby("main.rb").out).to eq("2\n:proved\n:caller\n" * 2) }
    end
  end

  it "reads the file that is requiring the gem" do
    Project.open("main.rb" => "require 'rtr'\n#{clock}Clock.new.incr_sec(60) rescue p $!.blame") do |project|
      expect(project.ruby("main.rb").out).to eq(":caller\n")
    end
  end

  it "is verified by RSpec" do
    Project.open("clock.rb" => clock, "a_spec.rb" => "require 'rtr/rspec'\nrequire './clock'") do |project|
      expect(project.rspec("a_spec.rb").out).to include("5 examples, 2 failures")
    end
  end
end
