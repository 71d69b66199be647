# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "a program with another gem loaded" do
  gem_source = <<~RUBY
    module Tables
      RESERVED = %i[if on]

      class Lazy < Hash
        def [](key) = binding.eval("fetch(key, nil)")
      end

      # Code from a binary has no source, so a call of it is opaque.
      code = RubyVM::InstructionSequence.compile("def Tables.log(_value) = nil; def Tables.empty(list) = list.clear")
      RubyVM::InstructionSequence.load_from_binary(code.to_binary).eval

      module Resets
        def reset = store("none")
      end

      def self.reserved = [log(1), RESERVED.size].last
      def self.emptied = [empty(RESERVED), RESERVED.size].last
    end
  RUBY
  source = <<~RUBY
    require "rtr"
    require_relative "gems/tables-1.0/lib/tables"

    class Report
      extend RTR::Annotate
      SEEN = [1]

      type "(Hash<Symbol, Integer>) -> Integer r { r >= 0 }"
      def page(options) = (options[:page] || 0).abs

      type "(Hash<Symbol, Integer>) -> Integer r { r >= 0 }"
      def broken_page(options) = options[:page] || 0

      type "(Tables::Lazy) -> nil"
      def lazy(options) = options[:page]

      type "(Hash<Symbol, Integer>, Tables::Lazy) -> false"
      def same?(options, lazy) = [options[:page], options.equal?(lazy)].last

      type "() -> 2"
      def reserved = Tables.reserved

      type "() -> 2"
      def emptied = Tables.emptied

      type "() -> 1"
      def seen = [Tables.log(1), SEEN.size].last

      include Tables::Resets
      def initialize = @count = 1
      private def store(count) = @count = count

      type "() -> Integer"
      def count = @count
    end
  RUBY

  before(:context) do
    Project.open("gems/tables-1.0/lib/tables.rb" => gem_source, "report.rb" => source) do |project|
      @results = project.verify("--no-audit", "report.rb").results.transform_keys { _1.delete_prefix("Report#") }
    end
  end

  def verdict(name) = @results.dig(name, "verdict")

  it "is proved without that gem's subclass of Hash, and says so" do
    expect(@results["page"]).to include("verdict" => "proved", "assumptions" => include(/no Hash .* another gem/))
    expect(verdict("broken_page")).to eq("refuted")
  end

  it "keeps the subclass where the contract names it" do
    expect([verdict("lazy"), verdict("same?")]).not_to include("proved")
  end

  it "relies on the gem's constant past an opaque call, unless that call is given it" do
    expect(@results["reserved"]).to include("verdict" => "proved", "assumptions" => include(/RESERVED keeps/))
    expect(verdict("emptied")).to eq("refuted")
  end

  it "sees what the gem's mixin puts in a field" do
    expect(verdict("count")).to eq("refuted")
  end

  it "does not rely on the program's own constant there" do
    expect(verdict("seen")).to eq("unknown")
  end
end
