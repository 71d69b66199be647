# frozen_string_literal: true

# Ordinary Ruby works in a sealed run, from anywhere in a program, and the program notices nothing.
require "digest"
require "json"
require "logger"
require "strscan"
require "timeout"
require_relative "../sealing"
extend Sealing

HOOKS = []
Process.singleton_class.prepend(Module.new { def _fork = (HOOKS << :fork) && super })
RubyVM::InstructionSequence.define_singleton_method(:load_iseq) { |path| nil.tap { File.write("#{path}c", "") if path.end_with?("late.rb") } }
ENV["TZ"] = "EST5EDT"

under_each_seal do |directory, kernel|
  File.write(library = File.join(directory, "late.rb"), "module Late; def self.answer = 42; end")
  log = File.join(directory, "log")
  logger = Logger.new(File.open(log, "w").tap { _1.sync = true })
  buffered = File.open(File.join(directory, "buffered"), "w") << "once"
  read = File.open(library).tap { _1.sysread(7) }
  list = [1]
  system("exit 3")

  [
    [Digest::MD5.hexdigest("a"), -> { Digest::MD5.hexdigest("a") }],
    [{ "a" => [1] }, -> { JSON.parse(JSON.generate(a: [1])) }],
    ["12", -> { StringScanner.new("12a").scan(/\d+/) }],
    [3, -> { eval("class Tally; @@count = 1; @@count + 2; end", TOPLEVEL_BINDING, __FILE__, __LINE__) }],
    [42, -> { Object.autoload(:Late, library) || Late.answer }],
    [[0, 1], -> { Array.new(2) { |index| Thread.new { index } }.map(&:value) }],
    [1, -> { Timeout.timeout(9) { [1].each.next } }],
    [-14_400, -> { Time.local(2020, 7, 1).utc_offset }],
    ["\xE9".b, -> { "é".encode("ISO-8859-1").b }],
    [%w[module module], -> { [File.read(library, 6), File.open(library, "rb") { _1.read(6) }] }],
    [[1, 2], -> { list << 2 }],
    ["x" * 200_000, -> { "x" * 200_000 }],
    [true, -> { puts("out") || warn("err") || ($stdout.flush && logger.error("logged")) }],
    *([["Late", -> { read.sysread(4) }], [1, -> { File.write(File::NULL, "x") }], [nil, -> { GC.start }]] if kernel)
  ].each { |want, work| same(want, value_of { work.call }) }

  same [[1], "", "Late", 3], [list, File.read(log), read.sysread(4), Process.last_status.exitstatus]
  same "once", buffered.close || File.read(buffered.path)

  # Many gaps among the descriptors, as a busy server has.
  pipes = Array.new(40) { IO.pipe }.each { |reader, _| reader.close }
  same("module", value_of { File.read(library, 6) })
  pipes.each { |_, writer| writer.close }

  mark = File.join(directory, "mark")
  parent = Process.pid
  at_exit { File.write(mark, "") unless Process.pid == parent }
  same ["it ended its process"] * 2, [sealed { exit }, catch(:out) { sealed { throw :out } }].map(&:stopped)
  check !File.exist?(mark), "no exit hook ran"

  Thread.current[:zone] = "here"
  trapped = Queue.new
  trap("USR1") { trapped << sealed { Mutex.new.synchronize { Thread.current[:zone] } }.value }
  Process.kill(:USR1, Process.pid)
  same "here", trapped.pop
  same [0, 1, 2], Array.new(3) { |index| Thread.new { value_of { index } } }.map(&:value)

  raised(Timeout::Error) { Timeout.timeout(0.05) { sealed { sleep } } }
  raised(Errno::ECHILD) { Process.wait(-1, Process::WNOHANG) }
end
same [], HOOKS
