require "rtr"

# How Ruby hands arguments on, where that is not how it reads.
class Passing
  extend RTR::Annotate

  Row = Struct.new(:name, keyword_init: true)

  class Coded < StandardError
    attr_reader :code

    def initialize(_message = nil, code: 0) = (super("failed"); @code = code)
  end

  class Pages
    include Enumerable

    def each = [1, 2, 3].each { |page| break unless yield(page) }
  end

  def pair(key, value) = [value, key]
  def head(pair) = pair[0]
  def fill(options = {}) = options[:a] = 2
  def read(options = {}) = options[:a]

  # holds: Passing#raised  twin: Coded, code: 404 ~> Coded.new(code: 404)
  type '() -> 0'
  def raised
    raise Coded, code: 404
  rescue Coded => e
    e.code
  end

  # never proved: Passing#by_method  by: Passing.new.by_method
  type '() -> nil'
  def by_method
    { a: 1 }.map(&method(:pair))
  rescue ArgumentError
    nil
  end

  # never proved: Passing#by_lambda  by: Passing.new.by_lambda
  type '() -> nil'
  def by_lambda
    [[1, 2]].to_h(&->(key, value) { [value, key] })
  rescue ArgumentError
    nil
  end

  # holds: Passing#heads  twin: [[1, 2]] ~> [[2, 2]]
  type '() -> 1'
  def heads = [[1, 2]].map(&method(:head))[0]

  # never proved: Passing#splatted
  type '() -> 1'
  def splatted = (options = { a: 1 }; fill(**options); options[:a])

  # holds: Passing#splat_read  twin: a: 1 ~> a: 2
  type '() -> 1'
  def splat_read = (options = { a: 1 }; read(**options))

  # never refuted: Passing#row
  type '() -> 1'
  def row = (@calls = 1; Row.new("name" => 1).name)

  # never proved: Passing#traced
  type '(Integer status) -> %bot', raises: [ArgumentError]
  def traced(status) = raise(ArgumentError, "bad", status)

  # never proved: Passing#caused
  type '() -> %bot', raises: [Coded]
  def caused = (details = { cause: "timeout" }; raise Coded, details)

  # holds: Passing#pages  twin: Pages.new ~> [1, 2, 3]
  type '() -> 1'
  def pages = Pages.new.to_a.size

  # holds: Passing#by_page  twin: [page, 0] ~> [0, page]
  type '() -> 3'
  def by_page = Pages.new.to_h { |page| [page, 0] }.size

  # fails: Passing#kept  by: Passing.new.kept
  type '() -> 2'
  def kept = (list = [1, 2]; list.select!.with_index.to_a; list.size)

  # holds: Passing#keyed  twin: key => 1 ~> key.dup => 1
  type '() -> 1'
  def keyed = (key = +"a"; { key => 1, (key << "b") => 2 }.size)
end
