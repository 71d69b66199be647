# frozen_string_literal: true

require_relative "helper"

RSpec.describe "a call from proved code" do
  include_context "with the runtime"

  # The test of each element is counted, by a method that proofs take to do nothing.
  def load(body)
    RTR.configuration.inert += ["tick"]
    program <<~RUBY
      def self.tick = (@ticks = ticks + 1)
      def self.ticks = @ticks || 0
      class A
        extend RTR::Annotate
        type '(Integer) -> %bool r { r }', verify: false, pure: true, raises: []
        def self.fine?(_) = (Sample.tick; true)
        RTR.type_alias '%counted', 'Array<Integer e { Sample::A.fine?(e) }>'
        type '(%counted) -> Integer'
        def take(xs) = xs.size
        #{body}
      end
    RUBY
    Sample::A.new
  end

  # How many times the call walks its list, once everything is verified.
  def walks
    yield [1]
    before = Sample.ticks
    yield [1]
    Sample.ticks - before
  end

  def verdict(name) = RTR.results.find { |result| result.subject == "Sample::A##{name}" }&.verdict

  let(:pass) { "type '(%counted) -> Integer'; def pass(xs) = take(xs) + take(xs)" }

  {
    "directly" => "take(xs)",
    "from a block of an iterator" => "2.times { [1].each { take(xs) } }",
    "after a match has set $~" => "'a'.match?(/a/); take(xs)",
    "through new" => "B.new(xs)",
    "on the general path" => "rest(xs, xs)",
    "past a pre" => "conditioned(xs)"
  }.each do |how, code|
    it "skips the costly checks #{how}" do
      object = load(<<~RUBY)
        class B; extend RTR::Annotate; type '(%counted) -> %any'; def initialize(xs) = nil; end
        type '(*%counted) -> nil'; def rest(*all) = nil
        pre { |xs| A.fine?(xs.size) }; type '(%counted) -> nil'; def conditioned(xs) = nil
        type '(%counted) -> nil'; def go(xs) = (#{code}; nil)
      RUBY
      expect([walks { object.go(_1) }, verdict(:go)]).to eq([1, :proved])
    end
  end

  it "still checks a call from unproved code" do
    object = load("#{pass}; type '(%any) -> %any', verify: false; def trusted(xs) = take(xs); def bare(xs) = take(xs)")
    object.pass([1])
    expect(%i[take pass trusted bare].map { |name| Array.new(2) { blame { object.public_send(name, [nil]) } } })
      .to all(eq(%i[caller caller]))
  end

  it "still checks what goes to a block, or to a method that is not proved" do
    object = load(<<~RUBY)
      type '(%counted) -> nil', verify: false; def trusted(xs) = nil
      type '(%counted) -> nil'; def go(xs) = trusted(xs)
      type '(%counted) { (%counted) -> nil } -> nil'; def lend(xs) = yield(xs)
    RUBY
    expect([walks { object.go(_1) }, walks { |list| object.lend(list) { nil } }]).to eq([2, 2])
    expect([verdict(:go), verdict(:lend)]).to eq(%i[proved proved])
  end

  it "skips the check of a result, which is made for other callers" do
    object = load("type '() -> %counted'; def make = [1]; type '() -> Integer'; def go = make.size")
    expect([walks { object.make }, walks { object.go }]).to eq([1, 0])
  end

  it "makes every check under checks = :all, and goes back" do
    object = load(pass)
    counts = %i[residual all residual].map { |mode| (RTR.configuration.checks = mode) && walks { object.pass(_1) } }
    expect(counts).to eq([1, 3, 1])
  end

  it "checks the calls of a helper, which other code may run" do
    object = load("def helper(xs) = take(xs); type '(%counted) -> Integer'; def go(xs) = helper(xs)")
    expect([walks { object.go(_1) }, verdict(:go), blame { object.helper([nil]) }]).to eq([2, :proved, :caller])
  end

  it "checks the calls of a block that other code runs" do
    object = load(<<~RUBY)
      type '(%counted) { ({ (%counted) -> Integer }) -> %any } -> %any'
      def lend(xs) = (take(xs); yield(->(ys) { take(ys) }))
    RUBY
    expect([walks { |list| object.lend(list) { nil } }, verdict(:lend)]).to eq([1, :proved])
    expect(blame { object.lend([1]) { |lent| [[nil]].each(&lent.original) } }).to eq(:caller)
  end

  it "checks a call that a Symbol's proc makes from a proved frame" do
    object = load("type '(%counted, %any) -> %any'; def go(xs, ys) = (take(xs); yield(self, ys) if block_given?)")
    expect([walks { object.go(_1, 1) { nil } }, verdict(:go)]).to eq([1, :proved])
    expect(blame { object.go([1], [nil], &:take) }).to eq(:caller)
  end

  it "checks the calls of an alias that was made before the annotation" do
    object = load("def go(xs) = take(xs); alias raw go; type :go, '(%counted) -> Integer'")
    expect([walks { object.go(_1) }, blame { object.raw([nil]) }]).to eq([1, :caller])
  end

  it "checks a callee that the proof took to be inert" do
    RTR.configuration.inert += ["note"]
    object = load("type '(%counted) -> nil'; def note(xs) = nil; type '(%any) -> nil'; def go(xs) = (note(xs); nil)")
    expect([blame { object.go([1]) }, verdict(:go), blame { object.go([nil]) }]).to eq(%i[nobody proved caller])
  end

  it "checks the calls of a method that went on after a violation" do
    object = load(pass)
    object.pass([1])
    subjects = []
    RTR.configuration.on_violation = ->(error) { subjects << error.subject }
    object.pass([nil])
    expect(subjects).to eq(%w[Sample::A#pass Sample::A#take Sample::A#take])
  end

  it "checks what follows a block's result that was let through" do
    object = load("type '() { () -> %counted } -> Integer'; def go = take(yield)")
    expect(walks { |list| object.go { list } }).to eq(1)
    subjects = []
    RTR.configuration.on_violation = ->(error) { subjects << error.subject }
    object.go { [nil] }
    expect(subjects).to eq(%w[Sample::A#go Sample::A#take])
  end

  context "when the proof is voided" do
    let(:object) { load("def source = [1]; type '() { () -> %any } -> Integer'; def go = (yield; take(source))") }

    before { RTR.configuration.on_refuted = ->(_result) {} }

    it "brings the checks back at the next call" do
      expect(walks { object.go { nil } }).to eq(0)
      Sample::A.define_method(:source) { [nil] }
      expect(blame { object.go { nil } }).to eq(:caller)
    end

    it "brings them back in a call that is under way" do
      expect(walks { object.go { nil } }).to eq(0)
      expect(blame { object.go { Sample::A.define_method(:source) { [nil] } } }).to eq(:caller)
    end

    it "brings them back for a stub on one object" do
      expect(walks { object.go { nil } }).to eq(0)
      expect(blame { object.go { object.define_singleton_method(:source) { [nil] } } }).to eq(:caller)
    end

    it "brings them back when a constant changes" do
      object = load("ITEM = 1; type '() { () -> %any } -> Integer'; def go = (yield; take([ITEM]))")
      expect(walks { object.go { nil } }).to eq(0)
      expect(blame { object.go { Sample::A.send(:remove_const, :ITEM) && Sample::A.const_set(:ITEM, nil) } })
        .to eq(:caller)
    end

    it "trusts no call that began under an earlier proof" do
      object = load("def source = [1]; type '() { () -> %any } -> Integer'; def go = (xs = source; yield; take(xs))")
      object.go { nil }
      Sample::A.define_method(:source) { [nil] }
      mend = proc { Sample::A.define_method(:source) { [2] } && object.go { nil } }
      expect([blame { object.go(&mend) }, verdict(:go)]).to eq(%i[caller proved])
    end

    it "goes on trusting a call when a change turns out not to matter" do
      expect(walks { object.go { Sample.const_set(:"Other#{Sample.constants.size}", 1) } }).to eq(0)
    end
  end

  it "is told from other calls in threads and fibers, and after compaction" do
    object = load(pass)
    counts = [Thread.new { walks { object.pass(_1) } }.value, Fiber.new { walks { object.pass(_1) } }.resume]
    GC.compact
    expect(counts << walks { object.pass(_1) }).to eq([1, 1, 1])
    expect(blame { Fiber.new(&object.method(:take)).resume([nil]) }).to eq(:caller)
  end
end
