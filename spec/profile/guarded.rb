# Nothing here can fail.

require "set"
require "ostruct"
require "delegate"
require "singleton"
require "logger"
require "stringio"
require "date"
require "securerandom"
require "fileutils"

class Ghost
  def method_missing(name, *) = name.to_s
  def respond_to_missing?(*) = true
end

class Wrapper < SimpleDelegator
  def loud = upcase
end

class Config
  include Singleton
  %i[host port].each { |name| define_method(name) { name.to_s } }
  attr_accessor(*%i[a b])
end

class Connection
  def initialize = @socket = nil
  def connect = @socket = StringIO.new("abc")

  def read
    connect unless @socket
    @socket.read
  end

  def read2
    raise "closed" if closed?

    @socket.read
  end

  def closed? = @socket.nil?

  def read3
    @socket ||= StringIO.new
    @socket.read
  end

  def read4
    ensure_open!
    @socket.read
  end

  def ensure_open! = @socket or raise("closed")
end

class User
  attr_reader :email, :boss

  def initialize(email, boss = nil)
    @email = email
    @boss = boss
  end

  def boss_email = boss ? boss.email : "none"
  def domain = email && email.upcase
  def chain = boss&.email&.upcase
  def email? = !email.nil?
  def shout = email? ? email.upcase : ""
end

class Money
  attr_reader :cents

  def initialize(cents) = @cents = cents
  def coerce(other) = [Money.new(other), self]
  def +(other) = Money.new(cents + other.cents)
  def *(other) = Money.new(cents * other.cents)
  def to_str = cents.to_s
end

def pick(n) = n > 1 ? "a" : nil
def fail!(text) = raise(ArgumentError, text)

def guards(n)
  a = pick(n) or return 0
  a.size
  b = pick(n)
  fail!("no") unless b
  b.size
  c = pick(n)
  c = "d" if c.nil?
  c.size
  d = pick(n)
  return 1 if d.nil? || d.empty?

  d.size
end

def guards2(n)
  e = pick(n)
  e.size if e&.start_with?("a")
  e.size if String === e
  e.size unless !e
  e.size if e != nil
  e.size if e == "a"
  e.size if %w[a b].include?(e)
  e.size if e.to_s.size > 0 && e
  case e
  when nil then 0
  else e.size
  end
  ok = !e.nil?
  e.size if ok
  [e, "b"].compact.each(&:size)
  [e, "b"].each { |x| next unless x; x.size }
  [e, "b"].select { |x| x }.each(&:size)
  [e, "b"].reject(&:nil?).each(&:size)
  [e, 1].grep(String).each(&:upcase)
  [e, 1].select { |x| x.is_a?(String) }.each(&:upcase)
  while (f = pick(n -= 1)) do f.size end
  abort "x" if n > 100 && e.nil?
  exit 0 unless e
  e.size
end

def assigned_in_block
  result = nil
  [1].each { |x| result = x }
  result + 1
end

def assigned_in_yield
  result = nil
  once { result = 3 }
  result + 1
end

def once = yield

def loop_previous(list)
  previous = nil
  list.each_with_index do |x, i|
    x - previous if i > 0
    previous = x
  end
end

def until_set(n)
  value = nil
  value = pick(n += 1) until value
  value.size
end

def begin_rescue(text)
  number = begin
    Integer(text)
  rescue ArgumentError
    0
  end
  number + 1
end

def result(n) = n > 1 ? [:ok, n] : [:error, "bad"]

def tagged(n)
  status, value = result(n)
  status == :ok ? value + 1 : value.upcase
end

def tagged2(n)
  case result(n)
  in [:ok, value] then value + 1
  in [:error, text] then text.upcase
  end
end

def exhaustive(kind)
  word = case kind
         when :a then "x"
         when :b then "y"
         end
  word.upcase
end

def options(*list) = list.last.is_a?(Hash) ? list.pop.size : 0
def unc?(path) = File::ALT_SEPARATOR ? path.start_with?(File::ALT_SEPARATOR + "x") : path.start_with?(/x/)
def one(value) = value
def spread(*list) = list.empty? ? 0 : one(*list)

class Page
  def show = respond_to?(:template) ? template : ""
end

class Note < Page; end

n = ARGV.size
options; unc?("a"); spread; Page.new.show; FileUtils.pwd
Ghost.new.anything.upcase
Wrapper.new("a").loud
Wrapper.new("a").size
Config.instance.host.upcase
Config.instance.a = 1
OpenStruct.new(a: 1).a + 1
c = Connection.new
c.read; c.read2; c.read3; c.read4
u = User.new(pick(n), User.new("b"))
u.boss_email; u.domain; u.chain; u.shout
User.new("c").boss_email
2 * Money.new(1)
[Money.new(1)].sum(Money.new(0))
"a" + Money.new(1)
assigned_in_block; assigned_in_yield; loop_previous([1, 2]); until_set(n); begin_rescue("x"); tagged(n); tagged2(n)
exhaustive(n > 1 ? :a : :b)
row = ["Ann", 30, 1.5]
row[0].upcase; row[1].even?; row.last.nan?; row.first.upcase
person = { name: "Ann", age: 3 }
person[:name].upcase; person[:age].even?; person.fetch(:age).even?
person[:tags] = []
person[:tags] << 1
(Date.today + 1).year
(Date.today - Date.today).to_i
SecureRandom.hex(2).upcase
Logger.new(StringIO.new).info("x")
o = Object.new
o.extend(Module.new { def hi = 1 })
o.hi
o.define_singleton_method(:yo) { 2 }
o.yo
Class.new { def zip = 1 }.new.zip
1 + 2r + 1i
guards(n + 2); guards2(n + 2)
