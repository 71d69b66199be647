# frozen_string_literal: true

require "rtr"

class Shelf
  extend RTR::Annotate
  var_type :@books, 'Array<Integer> a { !a.empty? }'
  attr_reader :books

  def initialize(books) = @books = books
end

Bay, Room, Wing = %w[Shelf Bay Room].map do |inner|
  Class.new do
    extend RTR::Annotate
    var_type :@inner, inner
    attr_reader :inner

    def initialize(inner) = @inner = inner
  end
end

class Library
  extend RTR::Annotate

  # The Array may be the one that the shelf holds, however far down that is.
  # never proved: Library#weed  by: books = [1]; Library.new.weed(Wing.new(Room.new(Bay.new(Shelf.new(books)))), books)
  type '(Wing wing, Array<Integer> books) -> nil'
  def weed(wing, books) = (books.clear; nil)

  # never proved: Library#weed_stacks  by: books = [1]; Library.new.weed_stacks([[[[Shelf.new(books)]]]], books)
  type '(Array<Array<Array<Array<Shelf>>>> stacks, Array<Integer> books) -> nil'
  def weed_stacks(_stacks, books) = (books.clear; nil)

  # A shelf that gains a book still has one.
  # holds: Library#stock
  type '(Wing wing, Array<Integer> books) -> nil'
  def stock(_wing, books) = (books << 1; nil)
end
