# A StringIO and a StringScanner keep a state in C, and work on a String that the program may have too.
require "rtr"
require "stringio"
require "strscan"

class Report
  extend RTR::Annotate

  # holds: Report#render  twin: io.string ~> io.gets
  type '(Array<String> lines { !lines.empty? }) -> String', pure: true
  def render(lines)
    io = StringIO.new
    lines.each { |line| io << line }
    io.string
  end

  # fails: Report#shared  by: Report.new.shared
  type '() -> String r { r.empty? }'
  def shared = (text = +""; StringIO.new(text).write("a"); text)

  # holds: Report#apart  twin: xs.first ~> xs[1]
  type '(StringIO, Array<Integer> xs { !xs.empty? }) -> Integer'
  def apart(io, xs) = (io.puts("a"); xs.first)

  # The stream may hold that very String.
  # not yet refuted: Report#aliased
  type '(StringIO, String text { text.empty? }) -> String r { r.empty? }'
  def aliased(io, text) = (io.write("a"); text)

  # fails: Report#closed
  type '() -> Integer'
  def closed
    StringIO.new.tap(&:close).write("a")
  rescue IOError
    nil
  end

  # fails: Report#fixed
  type '() -> %any'
  def fixed = StringIO.new.freeze.write("a")
end

class Lexer
  extend RTR::Annotate

  # holds: Lexer#words  twin: word if word ~> word
  type '(String) -> Array<String>'
  def words(text)
    scanner = StringScanner.new(text)
    found = []
    until scanner.eos?
      word = scanner.scan(/\w+/)
      found << word if word
      scanner.getch
    end
    found
  end

  # fails: Lexer#number  by: Lexer.new.number("")
  type '(String) -> Integer'
  def number(text) = StringScanner.new(text).scan(/\d+/).size

  # not yet refuted: Lexer#skip
  type '(StringScanner) -> %any', pure: true
  def skip(scanner) = scanner.skip(/\s+/)
end
