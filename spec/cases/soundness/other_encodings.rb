require "rtr"

# A proof takes every String for valid UTF-8, so it must keep away from those that are not.
class Encodings
  extend RTR::Annotate

  BROKEN = "\xff".freeze
  JAPANESE = "ab".encode("Shift_JIS").freeze
  MAGIC = "\x89PNG".b.freeze
  HIGH = /[\x80-\xff]/n
  BINARY_NAME = "é".b.to_sym

  # unknown: Encodings#broken  because neither ASCII nor valid UTF-8
  type '() -> %bool'
  def broken = BROKEN.valid_encoding?

  # unknown: Encodings#copied  because neither ASCII nor valid UTF-8
  type '() -> %bool'
  def copied = BROKEN.dup.valid_encoding?

  # never proved: Encodings#joined  by: Encodings.new.joined
  type '() -> String'
  def joined = MAGIC + "é"

  # never proved: Encodings#joined_name  by: Encodings.new.joined_name
  type '() -> String'
  def joined_name = BINARY_NAME.to_s + "é"

  # never proved: Encodings#high?  by: Encodings.new.high?("é")
  type '(String s) -> %bool', timeout: 1
  def high?(s) = HIGH.match?(s)

  # fails: Encodings#label  by: Encodings.new.label
  type '() -> false'
  def label = JAPANESE.encoding == Encoding::Shift_JIS

  # holds: Encodings#wide_label  twin: == ~> !=
  type '(String s { !s.ascii_only? }) -> true'
  def wide_label(s) = s.encoding == Encoding::UTF_8

  # fails: Encodings#name_size  by: Encodings.new.name_size
  type '() -> 1'
  def name_size = BINARY_NAME.size

  # never proved: Encodings#one_byte_set  by: Encodings.new.one_byte_set
  type '() -> true'
  def one_byte_set = "ab".dup.tap { _1.setbyte(0, 200) }.valid_encoding?

  # never proved: Encodings#past_ascii  by: Encodings.new.past_ascii
  type '() -> String'
  def past_ascii = "\x7f".b.succ + "é"

  # never proved: Encodings#changed_on_the_way  by: Encodings.new.changed_on_the_way
  type '() -> Array<Integer> r { r == [97, 98] }'
  def changed_on_the_way
    text = "ab".dup
    seen = []
    text.each_codepoint { |code| text.replace("xyz") && (seen << code) }
    seen
  end
end
