require "rtr"

# The bytes of a String, which are known exactly if it is a constant or all ASCII.
class Bytes
  extend RTR::Annotate

  LATIN = "é".encode("ISO-8859-1").freeze

  # holds: Bytes#euro_size  twin: "€" ~> "é"
  type '() -> Integer r { r == 3 }'
  def euro_size = "€".bytesize

  # holds: Bytes#last_of_emoji  twin: -1 ~> -2
  type '() -> Integer r { r == 0x80 }'
  def last_of_emoji = "a😀".getbyte(-1)

  # holds: Bytes#of_accent  twin: "é" ~> "è"
  type '() -> Array<Integer> r { r == [0xc3, 0xa9] }'
  def of_accent = "é".bytes

  # fails: Bytes#latin_size  by: Bytes.new.latin_size
  type '() -> Integer r { r == 2 }'
  def latin_size = LATIN.bytesize

  # holds: Bytes#mixed  twin: ^ ~> +
  type '(String a { !a.empty? }, String b { !b.empty? }) -> Integer r { 0 <= r < 256 }'
  def mixed(a, b) = a.getbyte(0) ^ b.getbyte(0)
end
