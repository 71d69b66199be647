# frozen_string_literal: false

# A String is UTF-8, but one that is all ASCII may be marked as any superset of that, which nothing else can tell.
class String
  def b = __foreign(self + "").then { |copy| ascii_only? ? copy : __unsupported("makes a binary String") }
  def scrub! = __frozen?(self) ? __unsupported("scrubs a frozen String") : self
  def force_encoding(encoding) = __replace(__check_frozen(self), self).__same_in(encoding)
  def encode!(encoding) = __replace(__check_frozen(self), self).__same_in(encoding)
  def sum = bytes.sum % 65_536
  def unpack(template) = block_given? ? __unsupported("passes `unpack` a block") : __unpacked(template)
  def unpack1(template) = __unpacked(template).first
  def encoding = ascii_only? ? __some_instance(Encoding) : Encoding::UTF_8

  def encode(encoding = __none)
    __given?(encoding) ? __bare_copy.__same_in(encoding) : __unsupported("encodes by default")
  end
end

module Kernel
  # Ruby keeps the class, but not the instance variables.
  def __bare_copy = __replace(__instantiate(__class(self)), self)

  # The String, if it reads the same in that encoding.
  def __same_in(encoding)
    named = String === encoding ? encoding.upcase : nil
    return self if __identical?(encoding, Encoding::UTF_8) || named == "UTF-8"

    narrow = __identical?(encoding, Encoding::US_ASCII) || __identical?(encoding, Encoding::BINARY) ||
             %w[US-ASCII ASCII-8BIT BINARY].include?(named)
    __foreign(self)
    narrow && ascii_only? ? self : __unsupported("changes the encoding of a String")
  end

  def __unpacked(template)
    return bytes if template == "C*"

    return codepoints if template == "U*"

    __foreign(nil) || __unsupported("unpacks something other than bytes or code points")
  end

  def __base64(text)
    encoded = __unknown(:string, :base64, text)
    __assume(encoded.size == (text.bytesize + 2) / 3 * 4 && encoded.match?(%r{\A[A-Za-z0-9+/]*={0,2}\z}))
    encoded
  end
end
