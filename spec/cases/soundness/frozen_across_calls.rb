require "rtr"

# What a precondition lets be frozen may still be there after code that is not followed.
class Shelf
  extend RTR::Annotate
  var_type :@books, "Array<Integer>"
  var_type :@next, "Shelf or nil"
  attr_reader :books, :next

  def initialize(books, following = nil)
    @books = books
    @next = following
  end

  # holds: Shelf#dust
  type "() -> nil", modular: true
  def dust = nil

  # never proved: Shelf#add  by: Shelf.new([].freeze).add(1)
  type "(Integer book { @books.frozen? }) -> %any"
  def add(book)
    dust
    @books << book
  end

  # never proved: Shelf#thawed?  by: Shelf.new([], Shelf.new([]).freeze).thawed? {}
  type "() { () -> %any } -> %bool r { r }"
  pre { @next.frozen? && !@next.nil? }
  def thawed?
    yield
    @next.nil? || !@next.frozen?
  end

  # never proved: Shelf#first_thawed?  by: Shelf.new([]).first_thawed?([Shelf.new([]).freeze]) {}
  type "(Array<Shelf> all { all.size == 1 && all.all?(&:frozen?) }) { () -> %any } -> %bool r { r }"
  def first_thawed?(all)
    yield
    first = all.first
    !(Shelf === first && first.frozen?)
  end

  # never proved: Shelf#unread_thawed?  by: Shelf.new([]).unread_thawed?([Shelf.new([]).freeze]) {}
  type "(Array<Shelf s { s.frozen? }> all { all.size == 1 }) { () -> %any } -> %bool r { r }"
  def unread_thawed?(all)
    yield
    first = all.first
    !(Shelf === first && first.frozen?)
  end

  # holds: Shelf#append  twin: @books << ~> @books.freeze <<
  type "(Integer book) -> %any"
  def append(book)
    dust
    @books << book
  end
end
