require "digest"
require "rtr"

# A String answers these calls too, but the program passes something else.
class Checksum
  extend RTR::Annotate

  def initialize(digest) = (@digest = digest)

  # never refuted: Checksum#width
  type '() -> Integer r { r == 16 }'
  def width = (@digest << "a").length
end

class Checksums
  def md5 = Checksum.new(Digest::MD5.new)
end
