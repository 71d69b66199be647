# frozen_string_literal: true

require "rtr"
require "forwardable"

# A field with no `var_type` takes its class from the writes, or else from what is done with it.
class Basket
  extend RTR::Annotate
  extend Forwardable

  def_delegator :@lines, :empty?

  def initialize(owner, lines, options = {})
    @owner = owner
    @lines = lines
    @options = options
    @count = 0
  end

  # holds: Basket#tick  assuming @count of Basket is Integer  twin: += 1 ~> += nil
  type '() -> Integer'
  def tick = @count += 1

  # holds: Basket#heading  assuming @owner of Basket is String, as its uses suggest
  type '() -> String'
  def heading = @owner.upcase

  # holds: Basket#blank?  twin: = empty? ~> = 1
  type '() -> %bool'
  def blank? = empty?

  def add(line) = @lines.push(line)

  # holds: Basket#label  twin: "basket" ~> :basket
  type '() -> String'
  def label = @label ||= "basket"

  # holds: Basket#sign  assuming never false
  type '() -> Integer r { r == 1 }'
  def sign = @options[:signed].nil? || @options[:signed] ? 1 : 0
end

class Draft
  extend RTR::Annotate

  def initialize(is_blank)
    return if is_blank

    @words = 0
  end

  # fails: Draft#next_count
  type '() -> Integer'
  def next_count = @words + 1
end

class Port
  extend RTR::Annotate

  def initialize(text)
    if text.match?(/\A\d+\z/)
      @number = 80
    else
      raise ArgumentError, "not a port"
    end
  end

  # holds: Port#following  twin: @number + 1 ~> nil
  type '() -> Integer'
  def following = @number + 1
end

class Caption
  extend RTR::Annotate

  def initialize(text) = @text = text

  # not yet refuted: Caption#leaves_alone?
  type '(String) -> true'
  def leaves_alone?(other)
    size = other.size
    @text.to_s << "!"
    other.size == size
  end

  # holds: Caption#ordered?
  type '() -> %bool'
  def ordered? = Comparable === @text
end
