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
      def go(n, xs, _) = @a + n
    RUBY
    expect(result(:go).to_h).to include(
      checks_removed: ["the result", "raises:", "the post at line 13", "the var_type of @a", "the invariant @a >= 0"],
      checks_remaining: [{ check: "argument 1 (n)", why: "made for every caller" },
                         { check: "argument 2", why: "made only for unproved callers" },
                         { check: "the calls of the block", why: "made on each call of a block or proc" }]
    )
  end

  it "sums up several results in a line" do
    instance("type '(Integer, Integer) -> Integer'; def a(x, y) = x; type '(Array<nil>) -> nil'; def b(xs) = nil")
    expect(RTR::Result.checks_summary([result(:a), result(:b)]))
      .to eq("checks: 2 removed, 3 remaining (2 made for every caller, 1 made only for unproved callers)")
    expect(RTR::Result.checks_summary([])).to be_nil
  end

  it "keeps what was proved from an assumption that nothing enforces" do
    instance("type '(Float) -> Float', floats: :real; def go(x) = x")
    expect([result(:go).verdict, remaining(:go)["the result"]])
      .to eq([:proved, "proved from something that no check enforces"])
  end

  context "when one obligation is not proved" do
    # The signature of `vague` is too weak for a proof, and its body too opaque for a refutation.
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
        def self.vague(x) = Process.pid && (x < 99 ? 0 : -1000)
      RUBY
    end

    def blames(object) = [1, 1, 99].map { |x| blame { object.go(x) } }

    def unproved = remaining(:go).select { |_, why| why == "not proved" }.keys

    it "keeps only the result's check" do
      object = partial(field: "x", value: "n")
      expect([blames(object), unproved]).to eq([%i[nobody nobody callee], ["the result"]])
      object.instance_variable_set(:@a, nil)
      expect(blame { object.go(1) }).to eq(:nobody)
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

  describe "of a reader with nothing left to check" do
    let(:object) { instance("var_type :@a, 'Integer'; type '() -> Integer'; attr_reader :a; def initialize = @a = 1") }

    def guarded? = !RTR::Guard.behind(Sample::A.instance_method(:a)).nil?

    before do
      RTR.configuration.on_refuted = ->(_result) {}
      object.a
    end

    it "is its guard, until all checks are asked for" do
      object.instance_variable_set(:@a, nil)
      expect { RTR.configuration.checks = :all }.to change { [guarded?, blame { object.a }] }
        .from([false, :nobody]).to([true, :caller])
    end

    it "comes back with a new annotation" do
      RTR.type Sample::A, :a, "() -> Integer r { r > 1 }"
      expect(blame { object.a }).to eq(:callee)
    end

    it "comes back on a new definition" do
      Sample::A.define_method(:a) { :new }
      expect { object.a }.to raise_error(RTR::ContractError, /:new is not Integer/)
    end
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
