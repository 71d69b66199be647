# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "a method under a Sorbet sig" do
  let(:project) { Project.new("lib/shop.rb" => <<~RUBY) }
    class Shop
      extend T::Sig

      sig Integer, a: Integer, b: Integer
      def add(a, b) = a + b

      sig Integer, a: T.nilable(Integer)
      def succ(a) = a + 1

      sig nil, a: Integer
      def log(a) = a

      # @rtr (Integer x { x > 0 }) -> Integer r { r > x }
      def double(x) = add(x, x)

      # @rtr (Integer x { x >= 0 }) -> Integer r { r > x }
      def double_zero(x) = add(x, x)

      # @rtr (Integer x) -> Integer
      def unfit(x) = add(x, 1.5).to_i

      # @rtr (Integer x) -> Integer
      def void(x) = log(x)

      # @rtr (Integer x { x > 0 }) -> Integer r { r > 1 }
      sig Integer, x: Integer
      def both(x) = x + 1

      # @rtr (Integer x { x >= 0 }) -> Integer r { r > 1 }
      sig Integer, x: Integer
      def both_zero(x) = x + 1
    end
  RUBY

  let(:verdicts) do
    { "Shop#double" => "proved", "Shop#double_zero" => "refuted", "Shop#unfit" => "refuted", "Shop#void" => "refuted",
      "Shop#both" => "proved", "Shop#both_zero" => "refuted" }
  end

  after { project.remove }

  def verify(...) = project.verify("-r", File.expand_path("support/sorbet/runtime.rb", __dir__), ...)

  it "is read through its wrapper, with the checks that it makes and the value that `void` gives" do
    run = verify
    expect(run.verdicts).to eq(verdicts)
    expect(run.results["Shop#both"]).to include("file" => "lib/shop.rb", "line" => 27)
  end

  it "has a verdict of its own with --sorbet" do
    expect(verify("--sorbet").verdicts)
      .to eq(verdicts.merge("Shop#add" => "proved", "Shop#succ" => "refuted", "Shop#log" => "proved"))
  end
end
