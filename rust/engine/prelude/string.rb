# frozen_string_literal: false

# A String is valid UTF-8. What the solver's theory lacks is an unknown function, with what is known of it assumed.
class String
  def initialize_copy(original) = replace(original)
  def size = __size(self)
  alias length size
  def empty? = __size(self) == 0
  def to_s = __identical?(__class(self), String) ? self : __join(self, "")
  alias to_str to_s
  def to_sym = __intern(self)
  alias intern to_sym
  def inspect = "\"#{match?(/\A[\w ]*\z/) ? self : __unknown(:string, :inspect, self)}\""
  def dump = "\"#{__unknown(:string, :dump, self)}\""
  def hash = __unknown(:integer, :hash, self)
  def freeze = __freeze(self)
  def dup = __copy(self).tap { |copy| __send(copy, :initialize_dup, self) }
  def +@ = __frozen?(self) || __chilled? ? __bare_copy : self
  def -@ = __some(:boolean) && __frozen?(self) ? self : __freeze(__bare_copy)
  def eql?(other) = String === other && __same_text?(self, other)
  def +(other) = __join(self, __to_str(other))
  def %(other) = __format(self, __destructure(other))
  def chr = __slice(self, 0, 1)
  def chop = __slice(self, 0, __most(size - (__ends?(self, "\r\n") ? 2 : 1), 0))
  def valid_encoding? = __presume(:valid_utf8, self).then { __same_text?(self, self) }
  def scrub = self + ""
  def ascii_only? = __ascii?(self)
  def upcase(option = __none) = __given?(option) ? __recased_by(:upcase, option) : __recased(:upcase)
  def downcase(option = __none) = __given?(option) ? __recased_by(:downcase, option) : __recased(:downcase)
  def capitalize = empty? && __some(:boolean) ? self : __recased(:capitalize)
  def swapcase(option = __none) = __given?(option) ? __recased_by(:swapcase, option) : __recased(:swapcase)
  def strip = lstrip.rstrip
  def lstrip = __stripped(:lstrip)
  def rstrip = __stripped(:rstrip)
  def ljust(width, pad = " ") = self + __padding(__int(width) - size, pad)
  def rjust(width, pad = " ") = __padding(__int(width) - size, pad) + self
  def center(width, pad = " ") = rjust((__int(width) + size) / 2, pad).ljust(width, pad)
  def chars(&) = block_given? ? each_char(&) : Array.new(size) { |index| __slice(self, index, 1) }
  def bytes(&) = block_given? ? each_byte(&) : Array.new(bytesize) { |index| __byte(index) }
  def codepoints = block_given? ? __unsupported("passes `codepoints` a block") : chars.map(&:ord)
  def each_char(&) = block_given? ? chars.each(&).then { self } : __enum(self, :each_char)
  def each_line(&) = block_given? ? lines.each(&).then { self } : __enum(self, :each_line)

  # Ruby goes over the String itself or over a copy, as it happens to know that it is ASCII or not.
  def each_codepoint
    return __enum(self, :each_codepoint) unless block_given?

    text = self + ""
    text.chars.each do |letter|
      yield letter.ord
      __unsupported("changes a String while it goes over its code points") unless __same_text?(self, text)
    end
    self
  end

  def getbyte(index)
    __int(index).then { |at| __byte(at < 0 ? at + bytesize : at) if at >= -bytesize && at < bytesize }
  end

  def to_f
    number = __parse_float(self) || __unknown(:float, :to_f, self)
    __assume(!number.nan? && (number >= 0 || include?("-")))
    number
  end

  def hex = __parsed(16)
  def oct = __parsed(-8)

  def succ
    __unsupported("may count on from the last ASCII character in a binary String") if ascii_only? && end_with?("\x7f")
    __unknown(:string, :succ, self).tap { |text| __assume(empty? ? text.empty? : text.size >= size) }
  end
  alias next succ

  def ==(other)
    return __same_text?(self, other) if String === other

    __answers?(other, :to_str) && __equal?(other, self)
  end
  alias === ==

  def <=>(other)
    return __same_text?(self, other) ? 0 : (__before?(self, other) ? -1 : 1) if String === other

    __unsupported("compares a String with an object") unless other.nil? || __real?(other) || Symbol === other
    nil
  end

  def casecmp(other)
    other = __try_convert(other, String, :to_str)
    return if other.nil?
    return downcase <=> other.downcase if ascii_only? && other.ascii_only?

    __unknown(:integer, :casecmp, self, other).tap { |order| __assume(order.abs <= 1) }
  end

  def casecmp?(other)
    other = __try_convert(other, String, :to_str)
    return if other.nil?

    if ascii_only? && other.ascii_only?
      downcase == other.downcase
    else
      self == other || __unknown(:boolean, :fold, self, other)
    end
  end

  def *(count)
    count = __int(count)
    raise ArgumentError, "negative argument" if count < 0
    return Array.new(count, self).join("") if __constant?(count) && count <= 32

    text = __unknown(:string, :repeat, self, count)
    __assume(text.size == size * count && (count != 1 || text == self))
    __keeping_letters(text) { count > 0 }
  end

  def [](index, count = __none)
    return __captured(index, self, count) if Regexp === index
    return __part(self, __int(index), __int(count)) if __given?(count)
    return __span(index, size) { |start, length| __slice(self, start, length) } if Range === index
    return include?(index) ? index + "" : nil if String === index

    __part(self, __int(index), 1) unless __int(index) == size
  end
  alias slice []

  def byteslice(index, count = __none)
    __foreign(nil) || __unsupported("slices the bytes of a String that may not be ASCII") unless ascii_only?
    self[Range === index ? index : __int(index), count]
  end

  def delete_prefix(prefix) = __to_str(prefix).then { |part| __starts?(self, part) ? self[part.size..] : self + "" }
  def delete_suffix(suffix) = __to_str(suffix).then { |part| self[0, __ends?(self, part) ? size - part.size : size] }

  def chomp(suffix = __separator(:$/))
    return self + "" if suffix.nil?
    return __shortened(:chomp_paragraphs, "") if __to_str(suffix).empty?
    return delete_suffix(suffix) unless __to_str(suffix) == "\n"

    __ends?(self, "\n") || __ends?(self, "\r") ? chop : self + ""
  end

  def reverse
    return chars.reverse.join("") if __spelt?(self)

    text = __unknown(:string, :reverse, self)
    __assume(text.size == size && __unknown(:string, :reverse, text) == self)
    __of_each_letter { |letter| text.include?(letter) == include?(letter) }
    text
  end

  def bytesize
    bytes = __constant_bytesize(self) || __unknown(:integer, :bytesize, self)
    __assume(ascii_only? || (bytes > size && bytes <= 4 * size))
    ascii_only? ? size : bytes
  end

  def each_byte
    return __enum(self, :each_byte) unless block_given?

    index = 0
    while index < bytesize
      yield __byte(index)
      index += 1
    end
    self
  end

  def ord
    raise ArgumentError, "empty string" if empty?

    __code(chr)
  end

  def to_i(base = 10)
    base = __small_int(base)
    raise ArgumentError, "invalid radix" if base < 0 && base > -(2**31)

    base >= 2 && base <= 36 ? __parsed(base) : __unsupported("parses in an odd base")
  end

  def count(set)
    member = __membership(__to_str(set))
    return chars.count(&member) if member && __spelt?(self)

    found = __unknown(:integer, :count, self, set)
    __assume(found >= 0 && found <= size && (__to_str(set).size != 1 || include?(set) == (found > 0)))
    found
  end

  def delete(set)
    return self + "" if empty?

    member = __membership(__to_str(set))
    return chars.reject(&member).join("") if member && __spelt?(self)

    text = __shortened(:delete, set)
    __of_each_letter { |letter| !(member.call(letter) && text.include?(letter)) } if member
    __keeping_letters(text) { |letter| member && !member.call(letter) }
  end

  def squeeze(set = __none)
    __unsupported("squeezes by something that is not a String") if __given?(set) && !(String === set)
    member = __given?(set) ? __membership(set) : __keep(->(_) { true })
    if member && __spelt?(self)
      return chars.inject("") { |text, letter| __ends?(text, letter) && member.call(letter) ? text : text + letter }
    end

    text = __given?(set) ? __shortened(:squeeze, set) : __shortened(:squeeze_all, "")
    __assume(text.empty? == empty?)
    __keeping_letters(text) { true }
  end

  def tr(from, to)
    sources = __listed(__to_str(from))
    targets = __listed(__to_str(to))
    if sources && targets && __spelt?(self)
      places = chars.map { |letter| sources.rindex(letter) }
      return places.zip(chars).map { |at, letter| at ? targets[at] || targets[-1] || "" : letter }.join("")
    end

    text = __shortened(:tr, from, to)
    __assume(__to_str(to).empty? || text.size == size)
    member = __membership(__to_str(from))
    return text unless member && targets

    __assume(text == self) if __to_str(from).size == 1 && !include?(from)
    __of_each_letter { |letter| !(member.call(letter) && text.include?(letter)) || targets.include?(letter) }
    __keeping_letters(text, targets) { |letter| !member.call(letter) }
  end

  def initialize(text = __none, **options)
    __same_in(options[:encoding]) if options.key?(:encoding)
    __unsupported("makes a String with an encoding or a capacity") unless options.empty?
    __given?(text) ? replace(text) : self
  end
end
