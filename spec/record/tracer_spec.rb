# frozen_string_literal: true

require_relative "helper"

RSpec.describe "the tracer" do
  include_context "with a project to record"

  def run_with_recorder(source) = project.write("app.rb" => source) && project.ruby("-r", "rtr", "app.rb")

  it "leaves the command its arguments, output and exit status" do
    project.write("app.rb" => 'puts ARGV.inspect; warn "aside"; exit 7')
    run = rtr("record", "--", RbConfig.ruby, "app.rb", "--out", "a b")
    expect(run).to have_attributes(out: %(["--out", "a b"]\n), err: "aside\n", status: 7)
  end

  it "adds no method to Object and starts no thread" do
    probe = "p Object.instance_methods.size, Object.private_instance_methods.size, Object.ancestors, Thread.list.size"
    expect(record(probe).out).to eq(project.ruby("app.rb").out)
  end

  it "explains a command that cannot run" do
    expect(rtr("record", "--", "./absent")).to have_attributes(status: 2, err: /cannot run .*absent: No such file/)
    expect(rtr("record")).to have_attributes(status: 2, err: /no command/)
  end

  it "keeps each method's visibility, parameters and place, and no value" do
    record(<<~RUBY)
      class A
        private def hidden(a, b = 1, *c, d:, **e, &f) = a
      end
      A.new.send(:hidden, "hunter2", d: :hunter2)
    RUBY
    expect(JSON.parse(project.read(stored))["methods"]).to match [
      include("visibility" => "private", "file" => "app.rb", "line" => 2,
              "parameters" => [%w[req a], %w[opt b], %w[rest c], %w[keyreq d], %w[keyrest e]])
    ]
    expect(project.read(stored)).not_to include("hunter2")
  end

  it "records a gem only when it is included, and each version apart" do
    { "1.0" => "1", "2.0" => ":two" }.each do |version, value|
      project.write("gems/kit-#{version}/kit.rb" => "def kit = #{value}")
    end
    record('require "./gems/kit-1.0/kit"; def own = kit; own')
    expect(signatures.keys).to eq(["Object#own"])
    %w[1.0 2.0].each { record(%(require "./gems/kit-#{_1}/kit"; kit), "--include", "kit") }
    expect(rtr("contracts", "--query", "Object#kit()").out).to eq("Integer  # kit-1.0\nSymbol  # kit-2.0\n")
    expect(rtr("contracts").out).to include("def kit: () -> Symbol\n")
    expect(rtr("contracts", "--gem", "kit-1.0").out).to include("def kit: () -> Integer\n")
  end

  it "leaves out what is excluded" do
    project.write("spec/aid.rb" => "def aid = 1")
    record('require "./spec/aid"; def own = aid; own', "--exclude", "spec")
    expect(signatures.keys).to eq(["Object#own"])
  end

  it "records attributes when asked" do
    record("class A; attr_accessor :size; end; A.new.tap { _1.size = 1.5 }.size", "--attributes")
    expect(signatures).to eq("A#size" => ["() -> Float"], "A#size=" => ["(Float) -> Float"])
  end

  it "records an annotated method under its own name" do
    record(<<~RUBY)
      require "rtr"
      class A; def m(x) = x; end
      RTR.type A, :m, '(%any) -> %any', verify: false
      A.new.m(1)
    RUBY
    expect(signatures).to eq("A#m" => ["(Integer x) -> Integer"])
  end

  it "records a block's calls alone with RTR.record, which may nest and may raise" do
    run = run_with_recorder(<<~RUBY)
      def echo(x) = x
      echo(1.5)
      outer = RTR.record(out: nil) { echo(:a) && puts(RTR.record(out: nil) { echo(1) }.query("Object#echo")) }
      puts outer.query("Object#echo"), File.exist?(".rtr")
      RTR.record { raise echo("stop") } rescue echo(nil)
    RUBY
    expect(run.out).to eq("Integer\nInteger | Symbol\nfalse\n")
    expect(signatures).to eq("Object#echo" => ["(String x) -> String"])
  end

  it "allocates nothing for calls that it has seen" do
    run = run_with_recorder(<<~RUBY)
      def call(items, more = 1, key: 2) = yield(items)
      def allocations(items) = GC.stat(:total_allocated_objects).then do |before|
        1000.times { call(items) { _1 } }
        GC.stat(:total_allocated_objects) - before
      end
      RTR.record { p Array.new(2) { allocations([{ a: 1 }, "b"]) }.last }
    RUBY
    expect(run.out).to eq("0\n")
  end

  it "keeps no anonymous class alive, and mistakes none for a dead one, under stress and compaction" do
    run = record(<<~RUBY)
      class Even; end
      class Odd; end
      def name_of(object, spare = []) = Even === object ? :even : 1
      400.times do |round|
        GC.stress = round < 6
        name_of(Class.new(round.even? ? Even : Odd).new)
        GC.compact if round % 100 == 9
        GC.start if round % 21 == 0
      end
      GC.start
      p Even.subclasses.size < 20
    RUBY
    expect(run).to have_attributes(out: "true\n", status: 0)
    expect(signatures["Object#name_of"]).to eq(["(Even object) -> Symbol", "(Odd object) -> Integer"])
  end

  it "goes on after a stack overflow, a killed thread and abandoned fibers" do
    record(<<~RUBY)
      def deep(depth, step = 1) = [depth].each { deep(depth + step) }
      def stuck(value) = Fiber.yield && value
      def asleep(queue) = (queue << 1) && sleep
      def after(value) = value
      begin; deep(0); rescue SystemStackError; end
      Queue.new.then { |queue| Thread.new { asleep(queue) }.tap { queue.pop }.kill.join }
      300.times { |round| Fiber.new { after(round) && stuck(round) }.resume; GC.start if round % 50 == 0 }
      after(:end)
    RUBY
    expect(signatures).to include("Object#after" => ["(Integer value) -> Integer", "(Symbol value) -> Symbol"],
                                  "Object#asleep" => ["(Thread::Queue queue) -> untyped"])
  end

  it "starts no autoload" do
    project.write("lazy.rb" => 'abort "loaded"')
    run = record(<<~RUBY)
      module Outer; class Inner; def m = 1; end; end
      Outer::Inner.new.m
      Object.send(:remove_const, :Outer)
      autoload :Outer, "./lazy"
    RUBY
    expect(run).to have_attributes(status: 0, err: "")
  end
end
