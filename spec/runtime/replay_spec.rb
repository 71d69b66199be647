# frozen_string_literal: true

require "set"
require_relative "helper"

RSpec.describe RTR::Replay do
  include_context "with the runtime"

  def integer(value) = { kind: "integer", digits: value.to_s }

  def built(index) = { kind: "built", index: }

  def blueprint(klass, kind = "plain", fields: [], constructor: nil, **contents)
    { class: RTR::VM::Ids.of(klass), contents: { kind:, **contents }, fields:, constructor: }
  end

  # The first object is the receiver.
  def replay(name, *positional, objects: [blueprint(Sample::A)], **request)
    world = RTR::World.new(subject_for(Sample::A, name))
    defaults = { objects:, receiver: built(0), positional:, keywords: [], block: nil, overload: 0, written: [] }
    world.ask(:replay, [defaults.merge(request)])
  end

  def violation(...) = replay(...).dig(:violation, :reason)

  def annotated(body) = program("class A; extend RTR::Annotate\n#{body}\nend")

  it "confirms a bad result, and says how to get it" do
    annotated "type '(Integer x { x < 60 }) -> Integer r { 0 <= r < 60 }'; def up(n) = n + 1"
    expect(replay(:up, integer(59))).to eq(
      violation: { code: "wrong-result", reason: "the result 60 is not { 0 <= r < 60 }", exception: nil },
      finished: true, exhausted: false, as_planned: false,
      counterexample: { inputs: [%w[n 59]], ruby: "Sample::A.new.up(59)", confirmed: true }
    )
  end

  it "confirms nothing for a good run, an unfit input or a false assumption" do
    annotated "type '(Integer x { x < 70 }) -> Integer r { r < 60 }'; def up(n) = (RTR.assume { n != 61 }; n + 1)"
    expect([1, 70, 61].map { violation(:up, integer(_1)) }).to all(be_nil)
  end

  it "tells an accidental error from a raise of the same class" do
    annotated <<~RUBY
      type '(Integer) -> Integer'
      def share(n) = n.negative? ? raise(ZeroDivisionError) : 1 / n
      type '(Integer) -> Integer', raises: [KeyError]
      def strict(n) = n.zero? ? {}.fetch(1) : raise(IOError)
    RUBY
    expect([0, -1].map { violation(:share, integer(_1)) }).to eq(["it raises ZeroDivisionError: divided by 0", nil])
    expect([0, 1].map { violation(:strict, integer(_1)) }).to match([nil, /raises IOError/])
    expect(Kernel.instance_method(:raise).source_location).to be_nil
  end

  it "sees a misused callee and a false assertion, though the method rescues everything, and calls no handler" do
    RTR.configure { |config| config.on_violation = config.on_refuted = ->(_) { raise "a handler was called" } }
    annotated <<~RUBY
      type '(Integer x { x > 0 }) -> Integer r { r < 0 }'
      def callee(n) = n
      type '(Integer) -> %any'
      def outer(n) = (begin; RTR.assert { n != 5 }; callee(n); rescue Exception; end)
    RUBY
    expect([0, 5, 1].map { violation(:outer, integer(_1)) })
      .to match([/A#callee: argument 1/, /assertion is false/, nil])
    expect(subject_for(Sample::A, :callee).verification.standing).to be_nil
  end

  it "checks var_types, invariants and writes" do
    annotated <<~RUBY
      var_type :@n, 'Integer n { n >= 0 }'
      invariant '@n != 7'
      type '(Integer) -> %any'
      def set(n) = @n = n
      type '(Array<Integer>) -> %any', pure: true
      def grow(list) = list << 1
      type '(Integer) -> %any', modifies: { self: [:@n] }
      def mark(n) = n.zero? ? @n = 3 : @other = 1
    RUBY
    objects = [blueprint(Sample::A, fields: [["@n", integer(0)]]), blueprint(Array, "array", items: [])]
    expect([-1, 7, 1].map { violation(:set, integer(_1), objects:) })
      .to match([/@n: -1 is not/, /invariant @n != 7/, nil])
    expect(violation(:grow, built(1), objects:)).to eq("it changes [1], although it is pure")
    expect([0, 1].map { violation(:mark, integer(_1), objects:) }).to match([nil, /writes @other of self/])
  end

  it "makes no inert call" do
    annotated "type '() -> Integer'; def loud = puts('noise')"
    expect { expect(violation(:loud)).to eq("the result nil is not Integer") }.not_to output.to_stdout
    expect { puts "after" }.to output("after\n").to_stdout
  end

  describe "the Ruby to paste" do
    before do
      annotated <<~RUBY
        Pair = Struct.new(:left, :right)
        attr_accessor :link
        type '(?Integer) -> self'
        def initialize(size = 0) = @size = size
        type '(*%any, **%any) -> %any'
        private def take(*values, **named) = [self, *values, named, (yield if block_given?), (yield if block_given?)]
      RUBY
    end

    def pasted(*objects, **request)
      objects = [blueprint(Sample::A, constructor: [integer(2)]), *objects]
      replay(:take, *request.delete(:given) || [built(1)], objects:, **request)[:counterexample][:ruby]
    end

    def run(ruby)
      RTR.configuration.verify = :off
      Object.new.instance_eval(ruby)
    end

    it "uses new, literals and send" do
      given = [built(1), { kind: "float", bits: 0x7ff8 << 48 }]
      pair = blueprint(Sample::A::Pair, "struct", values: [integer(1), built(2)])
      expect(pasted(pair, blueprint(String, "string", text: "a"), given:, keywords: [["if", { kind: "nil" }]]))
        .to eq('Sample::A.new(2).send(:take, Sample::A::Pair.new(1, "a"), Float::NAN, if: nil)')
      expect(replay(:initialize, integer(1))[:counterexample][:ruby]).to eq("Sample::A.new(1)")
    end

    it "keeps sharing and cycles" do
      node = blueprint(Sample::A, fields: [["@link", built(2)], ["@size", integer(1)]])
      list = blueprint(Array, "array", items: [built(1), built(2)])
      _, first, second = run(pasted(node, list, given: [built(1), built(2)]))
      expect([first.link, *second].map(&:object_id)).to eq([second, first, second].map(&:object_id))
    end

    it "writes each kind of collection, and a block that gives results in turn" do
      objects = [blueprint(Hash, "hash", pairs: [[built(2), built(3)]], default: integer(0)),
                 blueprint(Range, "range", from: integer(1), to: integer(3), exclusive: true),
                 blueprint(Set, "set", items: [integer(4)]),
                 blueprint(Proc, "script", actions: [], results: [integer(5), integer(6)])]
      _, hash, *rest = run(pasted(*objects, block: built(4)))
      expect([hash, hash.default, *rest]).to eq([{ (1...3) => Set[4] }, 0, {}, 5, 6])
    end
  end
end
