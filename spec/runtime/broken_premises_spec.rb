# frozen_string_literal: true

require_relative "helper"

RSpec.describe "a proved method whose premise is broken" do
  include_context "with the runtime"

  account = <<~RUBY
    var_type :@n, 'Integer n { n >= 0 }'
    def initialize(n = 1) = @n = n
    def spend(n) = @n -= n
  RUBY
  level = "type '() -> Integer r { r >= 0 }'"

  # Each has the body of a class, a good call, and one whose result would break the contract.
  {
    "a plain method" => ["#{account}; #{level}; def go = @n", "A.new.go", "A.new.tap { _1.spend(5) }.go"],
    "a constructor" => ["#{account}; #{level}; def go = @n", "A.new.go", "A.new(-1).go"],
    "a plain method, behind a reader" => ["#{account}; #{level}; attr_reader :n", "A.new.n", "A.new(-1).n"],
    "a plain method, behind a pure one" => ["#{account}; #{level}, pure: true; def go = @n", "A.new.go",
                                            "A.new(-1).go"],
    "a plain method, behind two proved ones" => [
      "#{account}; #{level}; def inner = @n; type '(A) -> Integer r { r > 0 }'; def go(other) = other.inner + 1",
      "A.new.go(A.new)", "A.new.go(A.new(-5))"
    ],
    "a block" => [
      "#{account}; type '() { () -> %any } -> Integer r { r >= 0 }'; def go = (yield; @n)",
      "A.new.go { 1 }", "A.new.then { |a| a.go { a.spend(5) } }"
    ],
    "another thread" => [
      "#{account}; type '() { () -> %any } -> Integer r { r >= 0 }', blocks: :pure; def go = (yield; @n)",
      "A.new.go { 1 }", "A.new.then { |a| a.go { Thread.new { a.spend(5) }.join } }"
    ],
    "a shared Array" => [
      "var_type :@a, 'Array<Integer e { e >= 0 }>'; def initialize(a) = @a = a; #{level}; def go = @a.sum",
      "A.new([1]).go", "list = [1]; a = A.new(list); list << -5; a.go"
    ],
    "a rescued error" => [
      "#{account}; type '() -> nil'; def take = (@n -= 5; raise 'no' if @n < 0); #{level}; def go = @n",
      "A.new.go", "a = A.new; (a.take rescue nil); a.go"
    ],
    "a Hash's default" => [
      "type '(Hash<Symbol, Integer> h) -> %bool r { r == h.key?(:a) }'; def go(h) = !h[:a].nil?",
      "A.new.go({})", "A.new.go(Hash.new(0))"
    ],
    "a Hash that compares by identity" => [
      "type '(Hash<String, Integer>, String) -> true'; def go(h, key) = (h[key.dup] = 1; h.key?(key))",
      "A.new.go({}, 'a')", "A.new.go({}.compare_by_identity, 'a')"
    ],
    "a method that is made private" => [
      "def self.fee = 1; #{level}; def go = A.respond_to?(:fee) ? 1 : -1", "A.new.go",
      "A.private_class_method(:fee); A.new.go"
    ],
    "an endless Range" => ["type '(Range<Integer>) -> Integer'; def go(r) = r.size", "A.new.go(1..2)", "A.new.go(1..)"],
    "a copy of an object with a method of its own" => [
      "def fee = 1; #{level}; def go = fee", "A.new.go", "A.new.tap { |a| def a.fee = -1 }.clone.go"
    ],
    "a trusted `pure:`" => [
      "type '(Array) -> %any', verify: false, pure: true; def peek(xs) = xs.delete(0)
       type '(Array<Integer> xs { !xs.empty? }) -> Integer'; def go(xs) = (peek(xs); xs.last)",
      "A.new.go([1])", "A.new.go([0])"
    ],
    "a plain method, under `raises:`" => [
      "#{account}; type '() -> nil', raises: [], pure: true; def go = (raise 'no' if @n < 0)",
      "A.new.go", "A.new(-1).go"
    ],
    "a plain method, under a `post`" => [
      "#{account}; post { |r| r >= 0 }; type '() -> %any', pure: true; def go = @n", "A.new.go", "A.new(-1).go"
    ]
  }.each do |culprit, (body, good, bad)|
    it "raises rather than give a wrong result, after #{culprit}" do
      RTR.configuration.on_refuted = ->(_result) {}
      sample = program("class A; extend RTR::Annotate\n#{body}\nend")
      2.times { sample.module_eval(good) }

      expect(RTR::Ledger.find(sample::A).subjects.last.verification.standing.result.verdict).to eq(:proved)
      2.times { expect { sample.module_eval(bad) }.to raise_error(RTR::ContractError) }
    end
  end
end
