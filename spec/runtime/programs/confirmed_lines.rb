# frozen_string_literal: true

# A counterexample is confirmed only if its line shows the violation, however hard its objects are to make or to name.
require "rtr"
require "set"
require "singleton"
require "tmpdir"
require_relative "../assertions"
extend Assertions

# Gives a class a method that fails for 0.
SHARING = proc do
  extend RTR::Annotate
  type '(Integer) -> Integer'
  def share(parts) = 100 / parts
end

class Lone
  include Singleton
  class_eval(&SHARING)
end

class Built
  private_class_method :new
  class_eval(&SHARING)
  def initialize(size) = @size = size
end

class Unallocatable
  def self.allocate = raise(NotImplementedError)
  def initialize(size) = @size = size
  class_eval(&SHARING)
end

class Mailer
  def send(_mail) = :sent
  class_eval(&SHARING)
  private :share
end

class Bare < BasicObject
  ::RTR.var_type self, :@parts, 'Integer'
  ::RTR.type self, :share, '() -> Integer'
  def share = 100 / @parts
end

class Sealed
  class_eval(&SHARING)
  freeze
end

module Outer
  module Hidden
    class Inner; class_eval(&SHARING); end
    private_constant :Inner
  end
  private_constant :Hidden
end

class Named < Class.new(&SHARING); end

class Whole
  RTR.type self, :share, '() -> Integer'
  def share = 100 / parts
  def parts = 1
end

broken = Array.new(3) { Class.new(Whole) { def parts = 0 } }
Fragment = broken[1]

{ List: Array, Table: Hash, Text: String, Bag: Set }.each do |name, base|
  Object.const_set(name, Class.new(base)).class_eval do
    RTR.type self, :share, '(Integer) -> Integer'
    def initialize(_needed) = super()
    def replace(_other) = raise(NotImplementedError)
    def share(parts) = size / parts
  end
end

class Steps
  extend RTR::Annotate

  type '(Integer) -> Integer'
  def again(parts)
    100 / parts
  rescue ZeroDivisionError
    raise
  end
end

class Odd
  extend RTR::Annotate
  SEEN = []

  class << self
    attr_accessor :last, :journal
  end

  type '(Integer) -> %any', pure: true
  def remember(number) = Odd.last = number

  type '(Integer) -> %any', pure: true
  def collect(number) = SEEN << number

  type '(Integer) -> Integer'
  def reported(parts)
    Odd.report(parts)
    100 / parts
  end

  def self.report(parts) = File.write(journal, parts)
end

nameless = Class.new(&SHARING)

RTR.configure { |config| config.on_refuted = ->(_) {} }
RTR.configuration.inert += ["Odd.report"]
Dir.mktmpdir do |directory|
  Odd.journal = File.join(directory, "journal")
  RTR.verify
  same [], Dir.children(directory)
end
same [nil, []], [Odd.last, Odd::SEEN]
RTR.configuration.checks = :none

shown, unnamed = RTR.results.partition { |result| !result.subject.start_with?(nameless.inspect) }
same([[:refuted, false]], unnamed.map { |result| [result.verdict, result.counterexample.confirmed] })
same 17, shown.size
shown.each do |result|
  check result.counterexample&.confirmed, result.to_s
  next if result.subject.start_with?("Odd")

  raised(ZeroDivisionError) { TOPLEVEL_BINDING.dup.eval(result.counterexample.ruby) }
end

subject = RTR::Ledger.find(Lone)[:share]
lines = ["Lone.instance.share(0)", "Lone.instance.share(1)", "Lone.instance.share(nil)", "Lone.new.share(0)", "1 / 0",
         "Lone.instance.share(1) / 0", "Lone.instance.share(", "exit"]
same(["it raises ZeroDivisionError: divided by 0", *[nil] * 7], lines.map { RTR::Replay.confirm(subject, _1)&.reason })
