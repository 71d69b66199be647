# A row is about the library's own method, and those that it calls.
require "rtr"
require "securerandom"
require "stringio"

def File.extname(_name) = nil
def SecureRandom.gen_random(_size) = "a"

class Muted < StringIO
  def write(_text) = nil.upcase
end

class Replaced
  extend RTR::Annotate

  # fails: Replaced#extension  by: Replaced.new.extension
  type '() -> String'
  def extension = File.extname("a.rb")

  # never proved: Replaced#nonce
  type '() -> String r { r.size == 32 }'
  def nonce = SecureRandom.hex

  # never proved: Replaced#append
  type '(Muted) -> %any'
  def append(io) = io << "a"
end
