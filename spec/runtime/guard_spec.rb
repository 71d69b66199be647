# frozen_string_literal: true

require "set"
require_relative "helper"

RSpec.describe RTR::Guard do
  include_context "with the runtime"

  before { RTR.configuration.verify = :off }

  def instance(body) = program("class A; extend RTR::Annotate\n#{body}\nend")::A.new

  # Twice, since the first call goes through the gate and later ones may be checked inline.
  def blames(&) = Array.new(2) { blame(&) }.uniq.then { |found| found.size == 1 ? found.first : found }

  {
    "Integer or nil" => [[1, nil], [1.0, false]],
    "%bool" => [[true, false], [nil]],
    ":a or 42" => [[:a, 42], [:b, 42.0]],
    "Integer n { 0 <= n < 3 }" => [[0, 2], [3, -1, "1"]],
    "Float f { f > 1 if f > 0 }" => [[-1.0, 2.0], [0.5]],
    "Array<Integer e { e > 0 }> xs { !xs.empty? }" => [[[1, 2]], [[], [1, 0], Set[1]]],
    "Hash<Symbol, Array<String>>" => [[{}, { a: ["b"] }], [{ "a" => [] }, { a: [1] }]],
    "Set<Integer>" => [[Set[1]], [Set[nil], [1]]],
    "Range<Integer>" => [[1..2, (1..)], [1..2.5]],
    "[Integer, String]" => [[[1, "a"]], [[1], [1, "a", 2], ["a", 1]]],
    "{ id: Integer }" => [[{ id: 1 }], [{}, { id: 1, more: 2 }, { id: nil }]],
    "[size: () -> Integer]" => [["a", []], [nil, BasicObject.new]],
    "{ () -> Integer }" => [[-> { 1 }], [:size]],
    "Enumerable<Integer>" => [[Enumerator.new { raise "it was run" }], [1]],
    "%any" => [[nil, BasicObject.new], []]
  }.each do |type, (good, bad)|
    it "checks #{type}" do
      object = instance("type '(#{type}) -> nil'; def take(value) = nil")
      expect(good.map { |value| blames { object.take(value) } }).to all(eq(:nobody))
      expect(bad.map { |value| blames { object.take(value) } }).to all(eq(:caller))
    end
  end

  it "checks a refinement that calls the method which it is about" do
    object = instance("type '(Integer n, A peer) -> Integer r { r == peer.m(-n, self) }'; def m(n, peer) = n * n * n")
    expect([0, 1].map { |number| blames { object.m(number, object) } }).to eq(%i[nobody callee])
  end

  it "checks an initializer's fields, invariant and result on every call" do
    klass = program(<<~RUBY)::A
      class A
        extend RTR::Annotate
        var_type :@size, 'Integer'
        invariant '@size < 10'
        attr_reader :size
        type '(%any) -> self r { r.size != 5 }'
        def initialize(size) = (@size = size if size)
      end
    RUBY
    expect([1, nil, "1", 10, 5].map { |size| blames { klass.new(size) } }).to eq([:nobody, *[:callee] * 4])
  end

  it "checks a recursive alias on a value that contains itself, and rejects one that is only itself" do
    RTR.type_alias "%spec_tree", "Integer or Array<%spec_tree>"
    RTR.type_alias "%spec_loop", "Integer or %spec_loop"
    object = instance("type '(%spec_tree) -> nil'; def tree(x) = nil; type '(%spec_loop) -> nil'; def loop(x) = nil")
    circle = [1].tap { |list| list << list }
    expect([circle, [[1], [nil]]].map { |value| blames { object.tree(value) } }).to eq(%i[nobody caller])
    expect { object.loop(1) }.to raise_error(RTR::AnnotationError, /defined as itself/)
  end

  it "tells binders from parameters of the same name" do
    object = instance("type '(Integer b, Integer a { a > b }) -> Integer r { r == b }'; def first(a, b) = a")
    expect([[1, 2], [2, 1]].map { |pair| blames { object.first(*pair) } }).to eq(%i[nobody caller])
  end

  it "holds a call to every overload that it fits" do
    object = instance(<<~RUBY)
      type '(Integer) -> Integer'
      type '(Numeric) -> Numeric r { r > 0 }'
      def same(x) = x
    RUBY
    expect([1, 0.5, 0, "1"].map { |value| blames { object.same(value) } }).to eq(%i[nobody nobody callee caller])
  end

  it "copies collections for old" do
    object = instance(<<~RUBY)
      type '(Array<Integer> xs, Integer) -> %any r { xs.size == old(xs).size + 1 }'
      def add(xs, n) = xs.push(*[1] * n)
    RUBY
    expect([1, 2].map { |count| blames { object.add([], count) } }).to eq(%i[nobody callee])
  end

  it "checks var_types and invariants, but not of an object that is being built or updated" do
    object = instance(<<~RUBY)
      var_type :@a, 'Integer'
      var_type :@b, 'Integer'
      invariant '@a == @b'
      def initialize = (@a = 0; peek; @b = 0)
      type '() -> %any'
      def peek = @a
      type '(%any, %any) -> %any'
      def set(a, b) = (@a = a; peek; @b = b)
    RUBY
    expect([[1, 1], [2, 3], [4, nil]].map { |pair| blame { object.set(*pair) } }).to eq(%i[nobody callee callee])
  end

  it "checks a var_type that a subclass or a mixin brings later" do
    object = instance("type '(%any) -> %any'; def set(value) = @a = value")
    earlier = Array.new(2) { blame { object.set(nil) } }
    Sample.module_eval("module M; end; class B < A; include M; end; RTR.var_type M, :@a, 'Integer'", __FILE__, __LINE__)
    expect(earlier + [object, Sample::B.new].map { |each| blames { each.dup.set(nil) } })
      .to eq(%i[nobody nobody nobody callee])
  end

  it "blames the callee for an exception that raises: omits" do
    object = instance("type '(Class) -> nil', raises: [KeyError]; def go(error) = raise(error)")
    expect { object.go(KeyError) }.to raise_error(KeyError)
    expect(blames { object.go(IOError) }).to eq(:callee)
  end

  it "swaps blame at each proc" do
    object = instance(<<~RUBY)
      type '(Integer n) -> { (Integer x { x > n }) -> Integer r { r > 0 } }'
      def shifter(n) = ->(x) { x - 5 }
    RUBY
    expect([9, 1, 2].map { |value| blame { object.shifter(1).call(value) } }).to eq(%i[nobody caller callee])
    expect(object.shifter(1)).to have_attributes(arity: 1, lambda?: true)
  end

  it "passes on the very block that no parameter names" do
    program <<~RUBY
      class Base; def keep(&block) = block; end
      class A < Base; extend RTR::Annotate; type '() -> %any'; def keep = super; type '() -> %any'; def give = yield(1, 2); end
    RUBY
    block = proc { 1 }
    expect(Array.new(2) { Sample::A.new.keep(&block) }).to all(equal(block))
    expect([Sample::A.new.give(&:+), Sample::A.new.give { break 7 }, Sample::A.new.keep]).to eq([3, 7, nil])
  end

  it "keeps delegation by ruby2_keywords and by ..." do
    object = instance(<<~RUBY)
      def target(*positional, **keywords) = [positional, keywords]
      type '(*%any) -> %any'
      ruby2_keywords def marked(*all) = target(*all)
      ruby2_keywords def later(*all) = target(*all)
      type :later, '(*%any) -> %any'
      type '(Integer, a: Integer) -> %any'
      def dots(...) = target(...)
    RUBY
    expect(%i[marked later dots].map { object.public_send(_1, 1, a: 2) }).to all(eq([[1], { a: 2 }]))
    expect(%i[marked later].map { object.public_send(_1, { a: 2 }) }).to all(eq([[{ a: 2 }], {}]))
    expect(object.method(:dots).parameters).to eq([%i[rest *], %i[keyrest **], %i[block &]])
  end

  it "leaves Ruby's own methods alone" do
    RTR.type Array, :rassoc, '(%any) -> %any', verify: false
    expect(Array.instance_method(:rassoc).source_location).to be_nil
  end

  it "keeps __callee__" do
    object = instance("type '() -> Symbol'; def who = __callee__")
    expect([object.who, object.who]).to eq(%i[who who])
  end

  it "guards operators, odd names, and the methods of a BasicObject" do
    program <<~RUBY
      class A < BasicObject
        extend ::RTR::Annotate
        [:[]=, :"a b"].each { |name| type '(Integer, Integer) -> Integer'; define_method(name) { |_, _| 1 } }
        class << self; type '(Integer) -> Integer'; def +(other) = other; end
      end
    RUBY
    calls = [[Sample::A.new, :[]=, 1], [Sample::A.new, :"a b", 1], [Sample::A, :+]]
    outcomes = calls.map { |target, *call| [1, nil].map { |last| blames { target.__send__(*call, last) } } }
    expect(outcomes).to all(eq(%i[nobody caller]))
  end

  it "guards an inherited method for the annotated class alone, and follows its redefinition" do
    program <<~RUBY
      class Base; def go(x) = x; end
      class A < Base; extend RTR::Annotate; type :go, '(Integer) -> Integer'; end
    RUBY
    expect([Sample::Base, Sample::A].map { |klass| blames { klass.new.go(nil) } }).to eq(%i[nobody caller])
    Sample::Base.class_eval { remove_method :go }
    expect(Sample::A.new).not_to respond_to(:go)
    Sample::Base.define_method(:go) { |x, _more = 0| x.to_s }
    expect(blames { Sample::A.new.go(1) }).to eq(:callee)
  end

  it "holds includers, through other modules and in overrides, to what a module declares" do
    program <<~RUBY
      module M; extend RTR::Annotate; end
      module N; include M; end
      class Early; include N; def n = nil; end
      module M; type :n, '() -> Integer'; end
      class Late; include N; def n = 1; end
      class Sub < Late; def n = nil; end
    RUBY
    expect(%i[Early Late Sub].map { |name| blames { Sample.const_get(name).new.n } }).to eq(%i[callee nobody callee])
  end

  it "keeps an annotation over a redefinition, unless that brings its own" do
    object = instance("type '(Integer) -> %any'; def go(x) = x")
    Sample::A.class_eval { define_method(:go) { |x| x } }
    expect(blames { object.go(:a) }).to eq(:caller)
    Sample::A.class_eval("type :go, '(Symbol) -> %any'; def go(x) = x", __FILE__, __LINE__)
    expect([:a, 1].map { |value| blames { object.go(value) } }).to eq(%i[nobody caller])
  end

  it "works on a class that is frozen before its first call, and in a copy of the class" do
    klass = instance("type '(Integer) -> Integer'; def go(x) = x").class
    expect([klass.dup, klass.freeze].product([1, nil]).map { |each, value| blames { each.new.go(value) } })
      .to eq(%i[nobody caller nobody caller])
  end

  it "claims each object once in a predicate" do
    program <<~RUBY
      class A
        extend RTR::Annotate
        predicate def self.list(n) = n.nil? ? [] : RTR.owns(n) && [n[0]] + list(n[1])
        type '(%any n { list(n) }) -> %any'
        def self.take(n) = n
      end
    RUBY
    lists = [[1, [2, nil]], [1].tap { _1 << _1 }]
    expect(lists.map { |node| blames { Sample::A.take(node) } }).to eq(%i[nobody caller])
  end

  it "allocates nothing for a good call" do
    object = instance(<<~RUBY)
      type '(Integer x { 0 <= x < 60 }, ?Integer, up: ?%bool) -> Integer'
      def go(x, y = 1, up: true) = x
    RUBY
    allocations = Array.new(3) do
      before = GC.stat(:total_allocated_objects)
      100.times { object.go(1, up: false) }
      GC.stat(:total_allocated_objects) - before
    end
    expect(allocations.last).to eq(0)
  end

  describe "on_violation" do
    let(:object) { instance("type '(Integer) -> Integer'; def go(x) = x") }

    it "warns without the values, and goes on" do
      RTR.configuration.on_violation = :warn
      expect { expect(object.go("secret")).to eq("secret") }
        .to output("rtr: Sample::A#go: argument 1 is not Integer (blaming the caller)\n").to_stderr
    end

    it "gives a callable the error" do
      errors = []
      RTR.configuration.on_violation = errors.method(:push)
      object.go("secret")
      expect(errors).to match([have_attributes(blame: :caller, subject: "Sample::A#go", message: /"secret"/)])
    end
  end

  it "leaves no guard under checks = :none, but still runs a pre that declares types" do
    RTR.configuration.checks = :none
    instance(<<~RUBY)
      def self.reader(name) = define_method(name) { nil }
      pre('self.reader') { |name| type name, '() -> Integer' }
      reader :size
    RUBY
    expect(described_class.behind(Sample::A.instance_method(:size))).to be_nil
    RTR.configuration.checks = :residual
    expect(blames { Sample::A.new.size }).to eq(:callee)
  end

  {
    "type '(a: Integer) -> nil'; def go(b: 1) = nil" => /no keyword a:/,
    "type '() -> nil'; def go(b:) = nil" => /requires the keyword b:/,
    "List = Class.new(Array); type '(List<nil, nil>) -> nil'; def go(x) = nil" => /List takes 1 type argument/,
    "type '() -> nil', modifies: { t: [:@a] }; def go = nil" => /modifies: names t/,
    "type '() -> nil', raises: [1]" => /raises: must be a list/,
    "type '() -> Boolean'; def go = nil" => /unknown type Boolean .*; write `%bool`/,
    "type '() -> TrueClass or FlaseClass'; def go = nil" => /unknown type FlaseClass .*; write `%bool`/,
    "type '() -> %boolean'; def go = nil" => /unknown type %boolean; write `%bool`/,
    "type '() -> Void'; def go = nil" => /unknown type Void .*; write `%any`/,
    "type '() -> untyped'; def go = nil" => /write `%any`/,
    "type '() -> Array[Integer]'; def go = nil" => /as in `Array<Integer>`/,
    "type '() -> Book'; def go = nil" => /unknown type Book [^;]*\z/,
    "var_type :a, 'Integer'" => /instance variable/,
    "var_type :@a, 'Nowhere'; type '() -> nil'; def go = nil" => /unknown type Nowhere/
  }.each do |body, message|
    it "rejects #{body}" do
      expect { instance(body).then { subject_for(Sample::A, :go).validate } }
        .to raise_error(RTR::AnnotationError, /\Asample.rb:11: Sample::A.*#{message}/)
    end
  end
end
