# frozen_string_literal: false

# A String is valid UTF-8. What the solver's theory lacks is an unknown function, with what is known of it assumed.
class String
  def initialize(text = __none) = __given?(text) ? replace(text) : self
  def initialize_copy(_original) = self
  def size = __size(self)
  alias length size
  def empty? = __size(self) == 0
  def to_s = __identical?(__class(self), String) ? self : __join(self, "")
  alias to_str to_s
  def to_sym = __intern(self)
  alias intern to_sym
  def inspect = "\"#{__unknown(:string, :inspect, self)}\""
  def hash = __unknown(:integer, :hash, self)
  def freeze = __freeze(self)
  def dup = __copy(self).tap { |copy| __send(copy, :initialize_dup, self) }
  def +@ = __frozen?(self) ? dup : self
  def -@ = __some(:boolean) && __frozen?(self) ? self : __join(self, "").freeze
  def eql?(other) = String === other && __same_text?(self, other)
  def +(other) = __join(self, __to_str(other))
  def %(other) = Array === other ? format(self, *other) : format(self, other)
  def include?(part) = __contains?(self, __to_str(part))
  def start_with?(*prefixes) = prefixes.any? { |prefix| __starts?(self, __plain(prefix)) }
  def end_with?(*suffixes) = suffixes.any? { |suffix| __ends?(self, __to_str(suffix)) }
  def delete_prefix(prefix) = __starts?(self, __to_str(prefix)) ? self[prefix.size..] : self + ""
  def delete_suffix(suffix) = __ends?(self, __to_str(suffix)) ? self[0, size - suffix.size] : self + ""
  def chr = __slice(self, 0, 1)
  def chop = __slice(self, 0, __most(size - (__ends?(self, "\r\n") ? 2 : 1), 0))
  def valid_encoding? = true
  def ascii_only? = __ascii?(self)
  def match?(pattern) = Regexp === pattern ? __matches?(pattern, self) : __unsupported("makes a Regexp of a String")
  def replace(other) = __replace(self, __to_str(other))
  def clear = __replace(self, "")
  def concat(*others) = __replace(self, others.inject(self) { |text, other| text + __piece(other) })
  def <<(other) = __replace(self, self + __piece(other))
  def prepend(*others) = __replace(self, others.inject("") { |text, other| text + other } + self)
  def upcase = __recased(:upcase)
  def downcase = __recased(:downcase)
  def capitalize = __recased(:capitalize)
  def swapcase = __recased(:swapcase)
  def upcase! = __update(upcase)
  def downcase! = __update(downcase)
  def capitalize! = __update(capitalize)
  def strip! = __update(strip)
  def chomp!(suffix = "\n") = __update(chomp(suffix))
  def strip = lstrip.rstrip
  def ljust(width, pad = " ") = self + __padding(__int(width) - size, pad)
  def rjust(width, pad = " ") = __padding(__int(width) - size, pad) + self
  def center(width, pad = " ") = __padding((__int(width) - size) / 2, pad) + self + __padding((width - size + 1) / 2, pad)
  def chars = block_given? ? __unsupported("passes `chars` a block") : Array.new(size) { |index| __slice(self, index, 1) }
  def to_f = __unknown(:float, :to_f, self).tap { |number| __assume(!number.nan?) }
  def casecmp?(other) = String === other ? self == other || __unknown(:boolean, :casecmp, self, other) : __unsupported("compares a String with something else")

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

  def =~(other)
    raise TypeError, "wrong argument type String (expected Regexp)" if String === other

    __send(other, :=~, self)
  end

  def *(count)
    count = __int(count)
    raise ArgumentError, "negative argument" if count < 0
    return Array.new(count, self).join if __constant?(count) && count <= 16

    text = __unknown(:string, :repeat, self, count)
    __assume(text.size == size * count)
    text
  end

  def [](index, count = __none)
    __unsupported("slices a String by a Regexp") if Regexp === index
    return __part(self, __int(index), __int(count)) if __given?(count)
    return __span(index, size) { |start, length| __slice(self, start, length) } if Range === index
    return include?(index) ? index + "" : nil if String === index

    __part(self, __int(index), 1) unless __int(index) == size
  end
  alias slice []

  def index(part, start = 0)
    return self =~ part if Regexp === part && start == 0

    start = __int(start)
    start += size if start < 0
    position = __index(self, __plain(part), start)
    position if start >= 0 && position >= 0
  end

  def rindex(part)
    return unless include?(__plain(part))

    position = __unknown(:integer, :rindex, self, part)
    __assume(position >= 0 && position + part.size <= size && self[position, part.size] == part)
    __assume(position == size || !self[(position + 1)..].include?(part))
    position
  end

  def partition(separator)
    position = index(__plain(separator))
    position ? [self[0, position], separator + "", self[(position + separator.size)..]] : [self + "", "", ""]
  end

  def rpartition(separator)
    position = rindex(separator)
    position ? [self[0, position], separator + "", self[(position + separator.size)..]] : ["", "", self + ""]
  end

  def chomp(suffix = "\n")
    return self + "" if suffix.nil?

    __unsupported("chomps paragraphs") if __to_str(suffix).empty?
    return delete_suffix(suffix) unless suffix == "\n"

    __ends?(self, "\n") || __ends?(self, "\r") ? chop : self + ""
  end

  def lstrip
    return self + "" if empty? || match?(/\A[!-~]/)

    rest = __unknown(:string, :lstrip, self)
    __assume(__ends?(self, rest) && !rest.match?(/\A\s/) && !self[0, size - rest.size].match?(/[!-~]/))
    rest
  end

  def rstrip
    return self + "" if empty? || match?(/[!-~]\z/)

    rest = __unknown(:string, :rstrip, self)
    __assume(__starts?(self, rest) && !rest.match?(/\s\z/) && !self[rest.size..].match?(/[!-~]/))
    rest
  end

  def reverse
    return chars.reverse.join if __constant?(self) && size <= 32

    text = __unknown(:string, :reverse, self)
    __assume(text.size == size)
    text
  end

  def bytesize
    bytes = __unknown(:integer, :bytesize, self)
    __assume(ascii_only? ? bytes == size : bytes > size && bytes <= 4 * size)
    bytes
  end

  def ord
    raise ArgumentError, "empty string" if empty?

    __code(chr)
  end

  def to_i(base = 10)
    __unsupported("parses in an odd base") unless Integer === base && base >= 2 && base <= 36
    return chars.inject(0) { |number, digit| (number * 10) + digit.ord - 48 } if __constant?(self, base) && base == 10 && match?(/\A[0-9]{0,30}\z/)

    number = __unknown(:integer, :to_i, self, base)
    __assume(number >= 0 || include?("-"))
    number
  end

  def count(set)
    __character_set(set)
    found = __unknown(:integer, :count, self, set)
    __assume(found >= 0 && found <= size)
    found
  end

  def delete(set) = __shortened(:delete, __character_set(set))
  def squeeze(set = "") = __shortened(:squeeze, __character_set(set))

  def tr(from, to)
    text = __shortened(:tr, __character_set(from), __character_set(to))
    __assume(to.empty? || text.size == size)
    text
  end

  def sub(pattern, replacement)
    return gsub(pattern, replacement).then { __some(:string) } unless String === pattern && !__to_str(replacement).include?("\\")

    before, found, after = partition(pattern)
    found == pattern ? before + replacement + after : before
  end

  def gsub(pattern, replacement)
    __unsupported("substitutes with a Hash or a named group") if Hash === replacement || __to_str(replacement).include?("\\k")
    found = Regexp === pattern ? match?(pattern) : include?(pattern)
    found ? __unknown(:string, :gsub, self, pattern, replacement) : self + ""
  end

  def split(separator = nil, limit = 0)
    __unsupported("splits with a block, or by an object") if block_given? || !(separator.nil? || String === separator || Regexp === separator)
    parts = __some(:strings)
    __assume(parts.empty?) if empty?
    return parts if Regexp === separator

    __assume(parts.size <= size + 1 && (__int(limit) <= 0 || parts.size <= limit) && (limit == 0 || empty? || separator.nil? || !parts.empty?))
    parts
  end

  def lines
    parts = block_given? ? __unsupported("passes `lines` a block") : __some(:strings)
    __assume(parts.size <= size && parts.empty? == empty?)
    parts
  end

  def each_char(&)
    return __enum(self, :each_char) unless block_given?

    chars.each(&)
    self
  end

  def insert(index, other)
    index = __int(index)
    index += size + 1 if index < 0
    raise IndexError, "index out of string" if index < 0 || index > size

    __replace(self, self[0, index] + other + self[index..])
  end
end

module Kernel
  # The letters of a format's directives.
  def __directives
    kinds = []
    open = false
    chars.each do |letter|
      kinds << letter if open && letter.match?(/[a-z]/)
      open = letter == "%" ? !open : open && !letter.match?(/[a-z]/)
    end
    kinds
  end

  def __plain(text) = Regexp === text ? __unsupported("searches by a Regexp") : __to_str(text)
  def __piece(other) = Integer === other ? __unsupported("appends a code point") : __to_str(other)
  def __update(text) = __check_frozen(self) == text ? nil : __replace(self, text)

  def __character_set(set)
    valid = !__to_str(set).match?(/.-./m) || set.match?(/\A\^?(a-z|A-Z|0-9|a-f|A-F|[^-\\])*-?\z/)
    valid ? set : __unsupported("uses a set of characters that may be invalid")
  end

  def __shortened(name, *args)
    text = args.size == 1 ? __unknown(:string, name, self, args[0]) : __unknown(:string, name, self, args[0], args[1])
    __assume(text.size <= size)
    text
  end

  def __padding(count, pad)
    raise ArgumentError, "zero width padding" if __to_str(pad).empty?
    return "" if count <= 0
    return pad * count if pad.size == 1

    (pad * count)[0, count]
  end

  def __recased(name)
    if __constant?(self) && size <= 32 && ascii_only?
      return chars.each_with_index.map { |letter, index| __recase(letter.ord, name == :capitalize && index > 0 ? :downcase : name).chr }.join
    end

    text = __unknown(:string, name, self)
    __assume(ascii_only? ? text.size == size : text.size >= size)
    text
  end

  def __recase(code, name)
    return code + 32 if code >= 65 && code <= 90 && (name == :downcase || name == :swapcase)

    code >= 97 && code <= 122 && name != :downcase ? code - 32 : code
  end
end
