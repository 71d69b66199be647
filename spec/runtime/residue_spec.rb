# frozen_string_literal: true

require_relative "helper"

RSpec.describe "what a proof removes" do
  include_context "with the runtime"

  def instance(body) = program("class A; extend RTR::Annotate\n#{body}\nend")::A.new

  def result(name) = subject_for(Sample::A, name).verification.then { |it| it.run || it.standing.result }

  def remaining(name) = result(name).checks_remaining.to_h { |each| each.values_at(:check, :why) }

  it "lists each check of a proved method" do
    instance(<<~RUBY)
      var_type :@a, 'Integer'
      invariant '@a >= 0'
      post { |result| result >= 0 }
      type '(Integer n { n > 0 }, Array<Integer>, %any) { (Integer) -> Integer } -> Integer', raises: []
      def go(n, xs, _) = @a += n
    RUBY
    on_exit = ["the result", "raises:", "the post at line 13", "the var_type of @a", "the invariant @a >= 0"]
    expect(result(:go).checks_removed).to be_empty
    expect(remaining(:go)).to eq(
      "argument 1 (n)" => "made for every caller", "the calls of the block" => "made on each call of a block or proc",
      **["argument 2", *on_exit].to_h { |check| [check, "made only for unproved callers"] }
    )
  end

  it "removes checks for every caller only where the guard has tested all that the proof used" do
    instance(<<~RUBY)
      def step = 1
      type '(Integer n) -> Integer r { r > n }', raises: []; def alone(n) = n + 1
      type '(Integer n) -> Integer r { r > n }'; def helped(n) = n + step
      type '(String) -> Integer'; def measure(text) = text.size
      type '(Integer n { n >= 0 }) -> Integer'; def power(n) = 2**n
    RUBY
    expect(%i[alone helped measure power].map { result(_1).checks_removed })
      .to eq([["the result", "raises:"], [], [], []])
    expect(result(:power).assumptions).to eq(["a power or a shift is small enough for Ruby to compute"])
  end

  it "sums up several results in a line" do
    instance("type '(Integer, Integer) -> Integer'; def a(x, y) = x; type '(Array<nil>) -> nil'; def b(xs) = nil")
    expect(RTR::Result.checks_summary([result(:a), result(:b)]))
      .to eq("checks: 1 removed, 4 remaining (2 made for every caller, 2 made only for unproved callers)")
    expect(RTR::Result.checks_summary([])).to be_nil
  end

  it "keeps what was proved from an assumption that nothing enforces" do
    instance("type '(Float) -> Float', floats: :real; def go(x) = x")
    expect([result(:go).verdict, remaining(:go)["the result"]])
      .to eq([:proved, "proved from something that no check enforces"])
  end

  context "when one obligation is not proved" do
    # The signature of `vague` is too weak for a proof, and the input that it fails on too rare to be found.
    def partial(field:, value:, post: "true")
      instance(<<~RUBY)
        var_type :@a, 'Integer a { a >= 0 }'
        def initialize = @a = 0
        post { |_, x| #{post} }
        type '(Integer x { x >= 0 }) -> Integer r { r >= 0 }'
        def go(x)
          n = A.vague(x)
          @a = #{field}
          #{value}
        end
        type '(Integer) -> Integer', verify: false, pure: true
        def self.vague(x) = Process.pid && (x * x == 152_399_025 ? -99_999 : 0)
      RUBY
    end

    def blames(object) = [1, 1, 12_345].map { |x| blame { object.go(x) } }

    def unproved = remaining(:go).select { |_, why| why == "not proved" }.keys

    it "keeps only the result's check" do
      object = partial(field: "x", value: "n")
      expect([blames(object), unproved]).to eq([%i[nobody nobody callee], ["the result"]])
    end

    it "keeps only the var_type's check" do
      object = partial(field: "n", value: "x")
      expect([blames(object), unproved]).to eq([%i[nobody nobody callee], ["the var_type of @a"]])
    end

    it "keeps only the post" do
      object = partial(field: "x", value: "n.abs", post: "_ <= x")
      expect([blames(object), unproved]).to eq([%i[nobody nobody callee], ["the post at line 13"]])
    end
  end

  it "keeps every check of a refuted method" do
    RTR.configuration.on_refuted = ->(_result) {}
    instance("post { true }; type '(Integer) -> Integer r { r > 0 }'; def go(x) = x")
    expect(result(:go)).to have_attributes(verdict: :refuted, checks_removed: [])
  end

  it "keeps the state's check only for a method that may change something" do
    instance(<<~RUBY)
      var_type :@a, 'Array<Integer>'
      type '() -> Integer'; def reads = @a.map { _1 + 1 }.sum
      type '() -> %any'; def writes = @a << 1
      type '() { () -> %any } -> %any'; def yields = yield
      type '() -> %any'; def initialize = @a = []
    RUBY
    expect(%i[reads writes yields initialize].select { result(_1).checks_removed.any?(/var_type/) }).to eq([:reads])
  end

  it "does not look at the state around a method that only reads it" do
    object = instance("var_type :@a, 'Integer'; type '() -> Integer'; attr_reader :b; var_type :@b, 'Integer'")
    { :@a => nil, :@b => 1 }.each { |field, value| object.instance_variable_set(field, value) }
    expect { RTR.configuration.checks = :all }.to change { blame { object.b } }.from(:nobody).to(:caller)
  end

  it "follows an alias that is defined again, after it was written into a guard" do
    RTR.configuration.verify = :off
    RTR.type_alias "%spec_limit", "Integer n { n < Float::DIG }"
    object = instance("module Float; DIG = 99; end; type '(%spec_limit) -> nil'; def go(x) = nil")
    expect([1, 1, 50].map { |x| blame { object.go(x) } }).to eq(%i[nobody nobody caller])
    RTR.type_alias "%spec_limit", "Symbol"
    expect([1, :a, 1].map { |x| blame { object.go(x) } }).to eq(%i[caller nobody caller])
  end
end
