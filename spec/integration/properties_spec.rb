# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "properties under RSpec" do
  let(:stack) { <<~RUBY }
    class Stack
      def initialize = @items = []
      def push(item) = tap { @items << item }
      def pop = @items.empty? ? raise(IndexError, "empty") : @items.pop
      def size = @items.size
      def empty? = @items.empty?
      def self.half(number) = number == 0xdead_beef_cafe_f00e ? 0 : number / 2
    end
  RUBY

  # Each holds of all Integers, and its twin does not.
  let(:twins) do
    { "expect(a + a).to eq(2 * a)" => "expect(a + a).to eq(a * a)",
      "expect(2 * a).not_to eql(1)" => "expect(2 * a).not_to eql(14)",
      "expect(a - a).to be 0" => "expect(a == 7).to be false",
      "expect(a + 1).to be > a" => "expect(a * a).to be > 0",
      "expect([a][1]).to be_nil" => "expect([1][a]).to be_nil",
      "expect(a).to be_truthy" => "expect(a != 7).to be_truthy",
      "expect([1, a]).to include(a)" => "expect([1, 2]).not_to include(a)",
      "expect({ key: a }).to include(key: a)" => "expect({ key: a }).to include(key: a.abs)",
      "expect { a / 0 }.to raise_error(ZeroDivisionError)" => "expect { 1 / a }.to raise_error(ZeroDivisionError)",
      "expect { stack.pop }.to raise_error(IndexError, 'empty')" => "expect { stack.pop }.to raise_error(KeyError)",
      "expect { a / 2 }.not_to raise_error" => "expect { 2 / (a - 77) }.not_to raise_error",
      "expect(a % 5).to be_between(0, 4).and be_a(Integer)" => "expect(a % 5).to be_between(0, 3).and be_a(Integer)",
      "expect(subject).to be_empty" => "expect(subject.push(a)).to be_empty",
      "expect { stack.push(a) }.to change { stack.size }.by(1)" => "expect { stack }.to change { stack.size }.by(1)",
      "expect(stack.push(a).pop).to eq(a)" => "expect(stack.push(a).push(1).pop).to eq(a)",
      "expect(filled.size + @depth).to eq(twice(2))" => "expect(filled.size + @depth).to eq(twice(a))",
      "expect(@spare.push(a).size).to eq(1)" => "expect(@spare.push(a).size).to eq(2)",
      "a + 1 > a" => "a != 9" }
  end

  def rspec(examples, *arguments, before: "", **options)
    Project.open("lib/stack.rb" => stack, "spec/stack_spec.rb" => <<~RUBY) { _1.rspec(*arguments, **options) }
      require "rtr/rspec"
      require "stack"
      #{before}
      RSpec.describe Stack do
        let(:stack) { described_class.new }
        let!(:filled) { Stack.new.push(0) }
        before(:context) { @depth = 3 }
        before { @spare = Stack.new }
        def twice(number) = 2 * number
        #{examples}
      end
    RUBY
  end

  def statuses(bodies, **options)
    examples = bodies.map { |body| "property(#{body.inspect}, '(Integer)', timeout: 60) { |a| #{body} }" }.join("\n")
    rspec(examples, "--format", "json", **options).json["examples"].to_h { _1.values_at("description", "status") }
  end

  it "passes what holds, and fails each broken twin" do
    expect(statuses(twins.flatten))
      .to eq(twins.flat_map { |right, wrong| [[right, "passed"], [wrong, "failed"]] }.to_h)
  end

  it "finds one bad value in 2^64, and shows RSpec's own failure for it" do
    run = rspec(<<~RUBY)
      property "halves", '(Integer n { 0 <= n < 2**64 }, Array<Integer>)', :aggregate_failures do |number, rest|
        expect(described_class.half(number)).to eq(number >> 1)
      end
    RUBY

    expect(run).to have_attributes(status: 1, err: "")
    expect(run.out).to include("Failure/Error: expect(described_class.half(number)).to eq(number >> 1)", "got: 0",
                               "for number = 16045690984503111694, rest = []", "rspec ./spec/stack_spec.rb:10")
  end

  it "gives the input for which the code raises" do
    run = rspec("property('divides', '(Integer, by: Integer)') { |a, by:| expect(a / (by - 4)).to be_a(Integer) }")

    expect(run.out).to match(/for a = -?\d+, by = 4\s+raised ZeroDivisionError.*stack_spec.rb:10.*1 failure/m)
  end

  it "holds pending what it cannot follow, unless a real run fails" do
    matcher = "RSpec::Matchers.define(:be_small) { match { |number| number < 10 } }"
    bodies = ["expect(a % 10).to be_small", "expect(`true`).to eq('')", "expect(a).to be_small"]

    expect(statuses(bodies, before: matcher).values).to eq(%w[pending pending failed])
  end

  it "goes by a matcher that the project has redefined" do
    patch = "require 'rspec/expectations'\nclass RSpec::Matchers::BuiltIn::Eq; def matches?(actual) = actual != 5; end"

    expect(statuses(["expect(a).to eq(a)", "expect(2 * a).to eq(1)"], before: patch).values).to eq(%w[failed passed])
  end

  it "skips properties while verification is off" do
    expect(statuses(["a != 9"], env: { "RTR_VERIFY" => "off" }).values).to eq(["pending"])
  end

  it "does not keep a verdict once the code, a `let` or the property has changed" do
    spec = <<~RUBY
      require "rtr/rspec"
      require "stack"
      RSpec.describe Stack do
        let(:depth) { 1 }
        property("grows", '(Integer)') { |a| expect(subject.push(a).size).to eq(depth) }
      end
    RUBY
    edits = [["lib/stack.rb", "<< item", "<< item << 0"], ["spec/a_spec.rb", "{ 1 }", "{ 2 }"],
             ["spec/a_spec.rb", "(depth)", "(depth + a)"]]
    exits = Project.open("lib/stack.rb" => stack, "spec/a_spec.rb" => spec) do |project|
      [nil, *edits].map { |edit| project.tap { project.edit(*edit) if edit }.rspec.status }
    end

    expect(exits).to eq([0, 1, 0, 1])
  end
end
