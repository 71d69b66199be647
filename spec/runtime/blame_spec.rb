# frozen_string_literal: true

require_relative "helper"

RSpec.describe RTR::Check::CheckedProc do
  include_context "with the runtime"

  before { RTR.configuration.verify = :off }

  let(:object) do
    program(<<~RUBY)::A.new
      COUNTED = ->(value) { (@checks = checks + 1) && value.positive? }
      def self.checks = @checks || 0
      RTR.type_alias '%step', '{ (Sample::COUNTED) -> Integer r { r > 0 } }'
      class A
        extend RTR::Annotate
        type '(Integer) { (Integer n { n > 0 }) -> Integer m { m > 0 } } -> %any'
        def feed(x) = yield(x)
        type '() { (*%any) -> Integer } -> %any'
        def keep(&block) = block
        type '(%step) -> %step'
        def same(step) = step
        type '(%step) -> %any'
        def other(step) = step
        type '({ (Integer) -> Integer r { r < 9 } }) -> %any'
        def small(step) = step
        type '(Integer n, { (Integer) -> Integer r { r > n } }) -> %any'
        def above(_, step) = step
        type '({ ({ (Integer n { n > 0 }) -> Integer r { r > 0 } }) -> %any }, %any) -> %any'
        def lend(user, lent) = user.call(lent)
        type '() { (Symbol, Integer) -> %any } -> %any'
        def pairs(&block) = { a: 1 }.map(&block)
      end
    RUBY
  end

  def error
    yield
  rescue RTR::ContractError => e
    e
  end

  it "names the caller, the contract and the block when the block's result is wrong" do
    here = "#{__FILE__}:#{__LINE__ + 1}"
    expect(error { object.feed(3) { |n| n - 6 } }.message).to eq(<<~TEXT.chomp)
      Sample::A#feed: for the block, the result -3 is not { m > 0 } (blaming the caller)
        at fault: the caller of Sample::A#feed, at #{here}
        contract: { (Integer n { n > 0 }) -> Integer m { m > 0 } }
        the block: written at #{here}, and passed to Sample::A#feed at #{here}
    TEXT
  end

  it "names the method when it gives the block something wrong, and says what made a block with no source" do
    expect(error { object.feed(0, &:succ) })
      .to have_attributes(blame: :callee, message: /at fault: Sample::A#feed\n.*made by &:succ, and passed to/m)
  end

  it "leaves the values out of the summary, but not the places" do
    expect(error { object.feed(3) { "secret" } }.summary)
      .to include("written at").and(satisfy { |text| !text.include?("secret") })
  end

  it "swaps blame at each depth" do
    calls = [[1, :itself], [0, :itself], [1, :-@]]
    expect(calls.map { |value, lent| blame { object.lend(->(step) { step.call(value) }, lent.to_proc) } })
      .to eq(%i[nobody caller callee])
    expect(error { object.lend(->(step) { step.call(0) }, proc { 1 }) }.message)
      .to include("passed to a proc that was passed to Sample::A#lend")
  end

  it "keeps arity, parameters and lambda-ness" do
    originals = [proc { |a, b| a + b }, ->(a, b = 1, c: 2) { a + b + c }, :succ.to_proc, 1.method(:+).to_proc]
    shapes = ->(procs) { procs.map { |each| [each.arity, each.parameters, each.lambda?, each.source_location] } }
    expect(shapes.call(originals.map { object.keep(&_1) })).to eq(shapes.call(originals))
    expect { object.keep(&->(a) { a }).call(1, 2) }.to raise_error(ArgumentError)
    expect(object.keep { |a, b| a + (b || 5) }.call(1)).to eq(6)
  end

  it "curries, composes and copies with its checks" do
    sum = object.keep(&->(a, b, _c = 0) { a + b })
    expect([sum.curry[1][2], (sum >> :succ.to_proc).call(1, 2), sum.dup.arity]).to eq([3, 4, -3])
    expect([sum.curry["a"], sum.dup.curry["a"]].map { |rest| blame { rest["b"] } }).to eq(%i[caller caller])
  end

  it "lets break, next, return and throw through" do
    returning = lambda do
      object.feed(1) { return :returned }
      :stayed
    end
    outcomes = [object.feed(1) { break :broke }, object.feed(1) { next 2 }, returning.call,
                catch(:out) { object.feed(1) { throw :out, :thrown } }]
    expect(outcomes << blame { object.feed(1) { next 0 } }).to eq([:broke, 2, :returned, :thrown, :caller])
  end

  it "takes the self of instance_exec, and is still checked" do
    expect("abc".instance_exec(1, &object.keep { |n| size + n })).to eq(4)
    expect(blame { BasicObject.new.instance_exec(&object.keep { self }) }).to eq(:caller)
  end

  it "is a method's body under define_method" do
    body = object.keep { |n| return size + n }
    text = Class.new(String) { define_method(:more, &body) }.new("abc")
    expect([text.more(1), blame { text.more(0.5) }]).to eq([4, :caller])
    expect { text.more }.to raise_error(ArgumentError)
  end

  it "keeps a Hash apart from keywords" do
    seen = []
    kept = object.keep { |*positional, **keywords| seen.push([positional, keywords]).size }
    kept.call({ a: 1 })
    kept.call(a: 1)
    expect(seen).to eq([[[{ a: 1 }], {}], [[], { a: 1 }]])
  end

  it "gives a lambda the key and the value, as Hash#map does" do
    expect(object.pairs(&->(key, value) { [value, key] })).to eq([[1, :a]])
  end

  describe "through the same contract again" do
    let(:depth) { ->(_) { caller.size } }

    it "is the very same proc at the same boundary" do
      first, second = 2.times.with_object([depth]) { |_, all| all << object.other(all.last) }.drop(1)
      expect(second).to equal(first)
    end

    it "adds no frame and no check, even between other contracts" do
      once = object.above(0, object.same(depth))
      often = 1000.times.inject(depth) { |step, _| object.above(0, object.other(object.same(step))) }
      costs = [once, often].map { |step| [-Sample.checks, step.call(1), Sample.checks] }
      expect(costs.map { |before, frames, after| [frames, before + after] }).to eq([[costs.first[1], 1]] * 2)
    end

    it "blames the first supplier for a result and the last user for an argument" do
      step = object.same(object.other(->(n) { n - 1 }))
      expect([error { step.call(1) }, error { step.call(0) }].map { [_1.subject, _1.blame] })
        .to eq([["Sample::A#other", :caller], ["Sample::A#same", :caller]])
    end

    it "keeps a contract that differs, in its text or in the values that it names" do
      step = object.above(0, object.small(object.above(5, :itself.to_proc)))
      expect([7, 3, 9].map { |value| error { step.call(value) && nil }&.subject })
        .to eq([nil, "Sample::A#above", "Sample::A#small"])
    end
  end
end
