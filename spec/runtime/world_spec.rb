# frozen_string_literal: true

require "stringio"
require "set"
require "tmpdir"
require_relative "helper"

RSpec.describe RTR::World do
  include_context "with the runtime"

  let(:world) { described_class.new(nil) }

  def method_of(mod, name, after: nil) = world.ask(:method, [world.id(mod), name.to_s, after && world.id(after)])

  def definition(...) = method_of(...)[:definition]

  def text_of(code)
    source = world.ask(:source, [code[:source]])
    extent = code[:extent]
    source[:text].lines[extent[:line] - source[:first_line]].byteslice(extent[:column]...extent[:end_column])
  end

  def lookup(kind, name, **place) = world.ask(:lookup, [{ kind:, name:, **place }])

  def integer(value) = { kind: :integer, digits: value.to_s }

  describe "Ruby's own methods" do
    {
      [Integer, :+] => "Integer#+", [Integer, :zero?] => "Integer#zero?", [String, :is_a?] => "Kernel#is_a?",
      [String, :<] => "Comparable#<", [Object.singleton_class, :new] => "Class#new", [Set, :<<] => "Set#add",
      [Math.singleton_class, :sqrt] => "Math.sqrt", [Struct.new(:a), :==] => "Struct#==", [Proc, :call] => "Proc#call",
      [Struct.new(:a).singleton_class, :new] => "Class#new", [RTR.singleton_class, :assert] => "RTR.assert"
    }.each do |(mod, name), key|
      it("names #{key}") { expect(definition(mod, name)).to eq(kind: :builtin, key:) }
    end

    it "follows an alias to the original" do
      expect(definition(Class.new(Array) { alias_method :top, :last }, :top)).to eq(kind: :builtin, key: "Array#last")
    end

    it "does not take an extension's for one" do
      expect(definition(StringIO, :read)).to include(kind: :opaque)
    end
  end

  it "knows accessors by the field or member that they use" do
    program "class Box; attr_accessor :size; alias width size; end; Pair = Struct.new(:left); class Sub < Pair; end"
    expect(definition(Sample::Box, :width)).to eq(kind: :reader, field: "@size")
    expect(definition(Sample::Box, :size=)).to eq(kind: :writer, field: "@size")
    expect(definition(Sample::Sub, :left)).to eq(kind: :member_reader, member: "left")
    expect(definition(Sample::Sub, :left=)).to eq(kind: :member_writer, member: "left")
  end

  it "describes classes without our own hooks" do
    program "Pair = Struct.new(:a, :b, keyword_init: true); class Sub < Pair; end; RTR.var_type Sub, :@c, 'nil'"
    answer = world.ask(:class, [world.id(Sample::Sub)])
    expect(answer).to include(name: "Sample::Sub", layout: :struct, members: %i[a b], keyword_init: true)
    expect(answer[:ancestors].first(2)).to eq([Sample::Sub, Sample::Pair].map { world.id(_1) })
    expect(answer[:var_types]).to match([[:@c, include(text: "nil", file: "sample.rb", line: 10)]])
    layouts = [Object, Time, Set, KeyError, Struct, Class].map { world.ask(:class, [world.id(_1)])[:layout] }
    expect(layouts).to eq(%i[plain native set exception struct module])
  end

  it "lists descendants, extenders included, up to a limit" do
    program "module M; end; class A; include M; end; class B < A; end; module E; extend M; end"
    expect(world.ask(:descendants, [world.id(Sample::M), 5]).map { world.find(_1) })
      .to contain_exactly(Sample::A, Sample::B, Sample::E.singleton_class)
    expect(world.ask(:descendants, [world.id(Object), 5])).to be_nil
  end

  it "sees through guards, along the chain of super" do
    program <<~RUBY
      class Base; def go(x) = 0; end
      module Front; def go(x) = super; end
      class Car < Base
        extend RTR::Annotate
        prepend Front
        type '(Integer) -> Integer'
        private def go(x) = 1
      end
    RUBY
    chain = [nil, Sample::Front, Sample::Car].map { method_of(Sample::Car, :go, after: _1) }
    expect(chain.map { text_of(_1[:definition][:code]) }).to eq(["def go(x) = super", "def go(x) = 1", "def go(x) = 0"])
    expect(chain.map { _1[:contracts].size }).to eq([0, 1, 0])
    expect(method_of(Sample::Car, :go, after: Sample::Base)).to be_nil
  end

  it "gives a module's declarations to the module alone" do
    program "module M; extend RTR::Annotate; type :n, '() -> Integer'; end; class A; include M; def n = 1; end"
    expect(definition(Sample::M, :n)).to eq(kind: :declared)
    expect(method_of(Sample::A, :n)[:contracts]).to match([include(required_by: world.id(Sample::M))])
  end

  describe "lexical scope" do
    before do
      program <<~RUBY
        module Outer
          LIMIT = 1
          private_constant :LIMIT
          class Inner; def nested = LIMIT; end
        end
        class Outer::Inner; def compact = LIMIT; end
        LIMIT = 2
        Outer.class_eval { def evaluated = LIMIT }
        module Outer; Inner.define_method(:closure) { LIMIT }; end
      RUBY
    end

    def limit_in(mod, name) = lookup("constant", "LIMIT", scope: definition(mod, name)[:code][:scope])

    it "is where the code was written, whatever the class is called" do
      expect(%i[nested compact closure].map { limit_in(Sample::Outer::Inner, _1) }).to eq([1, 2, 1].map { integer(_1) })
      expect(limit_in(Sample::Outer, :evaluated)).to eq(integer(2))
    end

    it "hides a private constant, and the top level, from a qualified name" do
      expect(lookup("member", "LIMIT", within: world.id(Sample::Outer))).to be_nil
      expect(lookup("member", "String", within: world.id(Sample::Outer::Inner))).to be_nil
      expect(lookup("member", "LIMIT", within: world.id(Sample))).to eq(integer(2))
    end
  end

  it "lists the refined names where a refinement is in force" do
    program <<~RUBY
      module Back; refine(Integer) { def succ = 0 }; end
      class A; def before = 1; using Back; def after = 1; define_method(:block) { 1 }; end
    RUBY
    expect(%i[before after block].map { definition(Sample::A, _1)[:code][:refined] }).to eq([[], [:succ], [:succ]])
  end

  it "reads what a closure captured" do
    program "class A; [7].each { |size| define_method(:size) { size } }; end"
    code = definition(Sample::A, :size)[:code]
    expect(text_of(code)).to eq("{ size }")
    expect(lookup("captured", "size", closure: code[:closure])).to eq(integer(7))
  end

  it "finds a method among look-alikes in an evaluated string" do
    program "class A\ndef a = 1\ndef b = 2\ndef c = 3\nend"
    expect(%i[a b c].map { text_of(definition(Sample::A, _1)[:code]) }).to eq(["def a = 1", "def b = 2", "def c = 3"])
  end

  describe "a file whose text Ruby did not keep" do
    def load_then_edit(before, after)
      Dir.mktmpdir do |directory|
        File.write(path = File.join(directory, "edited.rb"), before)
        kept = RubyVM.keep_script_lines
        RubyVM.keep_script_lines = false
        load path, program("")
        File.write(path, after)
        definition(Sample::A, :n)
      ensure
        RubyVM.keep_script_lines = kept
      end
    end

    it "is read if the method is still there" do
      found = load_then_edit("class A; def n = 1; end", "class A; def n = 1; end # more")
      expect(text_of(found[:code])).to eq("def n = 1")
    end

    it "is refused if the method has changed" do
      expect(load_then_edit("class A; def n = 1; end", "class A; def n = 2; end")).to include(kind: :opaque)
    end

    it "is refused if a block would capture another variable" do
      expect(load_then_edit("class A; a = 1; b = 2; define_method(:n) { a }; end",
                            "class A; b = 1; a = 2; define_method(:n) { b }; end")).to include(kind: :opaque)
    end
  end

  it "finds the writers of a field, in blocks and through reflection too" do
    program <<~RUBY
      class A; def initialize = @n = 0; def read = @n; def other = @m = 1; end
      class B < A; attr_writer :n; def later = tap { @n += 1 }; def poke(name) = instance_variable_set(name, 1); end
    RUBY
    writers = world.ask(:writers, [world.id(Sample::B), "@n"]).select { world.find(_1[:owner]) <= Sample::A }
    expect(writers.map { _1[:name] }).to contain_exactly(:initialize, :n=, :later, :poke)
  end

  it "describes contents only where they can be described" do
    contents = ->(object) { world.ask(:contents, [world.id(object)]) }
    expect(contents.call({ 1 => 2 })).to eq(kind: :hash, pairs: [[integer(1), integer(2)]], default: { kind: :nil })
    expect(contents.call(1...)).to eq(kind: :range, from: integer(1), to: { kind: :nil }, exclusive: true)
    expect(["\xFF", "é".b].map(&contents)).to all(eq(kind: :foreign_text))
    expect([Hash.new { 1 }, Random.new, :size.to_proc].map(&contents)).to all(eq(kind: :unknown))
  end

  it "uses a model only while dispatch reaches the method that it stands for" do
    program "class A; def n = rand; end; class B < A; def n = 2; end"
    RTR::Model.define(Sample::A, :n, "def n = @ghost", assumptions: ["n is steady"])
    expect(definition(Sample::A, :n)).to include(kind: :model, assumptions: ["n is steady"])
    expect(text_of(definition(Sample::A, :n)[:code])).to eq("def n = @ghost")
    expect(definition(Sample::B, :n)).to include(kind: :source)
  end

  it "takes a class that is named in inert to mean the method that it runs, and no override of that" do
    program "class Base; def note = 1; end; class Named < Base; end; class Below < Named; def note = 2; end"
    RTR.configure { |config| config.inert << "Sample::Named#note" }
    classes = [Sample::Base, Sample::Named, Sample::Below]
    expect(classes.map { method_of(_1, :note)[:inert] }).to eq([false, true, false])
  end

  it "marks the inert calls" do
    program "module Stats; def self.count = 1; def self.read = 1; end"
    RTR.configure { |config| config.inert << "Sample::Stats.count" }
    calls = [[Object, :puts], [Sample::Stats.singleton_class, :count], [Sample::Stats.singleton_class, :read]]
    expect(calls.map { method_of(*_1)[:inert] }).to eq([true, true, false])
  end
end
