# frozen_string_literal: false

# What the models of Strings share.
module Kernel
  def __plain(text) = Regexp === text ? __unsupported("searches by a Regexp") : __to_str(text)
  def __searched(text) = Symbol === text ? text.to_s : __to_str(text)
  def __update(text) = __check_frozen(self) == text ? nil : __replace(self, text)

  # Whether it is cheap to work on the text a character at a time.
  def __spelt?(*texts) = texts.all? { |text| __constant?(text) && text.size <= 32 }

  def __piece(other)
    return __to_str(other) unless Integer === other
    raise RangeError, "out of char range" if other < 0

    other < 128 ? __character(other) : __unsupported("appends a code point that is not ASCII")
  end

  def __escaped(text)
    return text + "" if text.match?(/\A\w*\z/)

    escaped = __unknown(:string, :escape, text)
    __assume(escaped.size >= text.size)
    escaped
  end

  # The characters that a set such as `a-z` lists, or nil if they are not known. It is an error if it may be invalid.
  def __listed(set)
    valid = !set.match?(/.-./m) || set.match?(/\A\^?(a-z|A-Z|0-9|a-[c-f]|A-F|[^-\\])*-?\z/)
    __unsupported("uses a set of characters that may be invalid") unless valid
    return if !__spelt?(set, self) || set.match?(/\A\^.|\\/m)

    set.gsub(/.-./m) { |range| range[0].ord.upto(range[2].ord).map(&:chr).join }
  end

  def __shortened(name, *args)
    text = args.size == 1 ? __unknown(:string, name, self, args[0]) : __unknown(:string, name, self, args[0], args[1])
    __assume(text.size <= size)
    text
  end

  def __padding(count, pad)
    pad = __to_str(pad)
    raise ArgumentError, "zero width padding" if pad.empty?
    return "" if count <= 0

    pad.size == 1 ? pad * count : (pad * count)[0, count]
  end

  # The text without what it has at one end. `\0` is stripped only from the end before Ruby 2.6, so it is left open.
  def __stripped(name)
    left = name == :lstrip
    return self + "" if empty? || match?(left ? /\A[!-~]/ : /[!-~]\z/)
    return sub(left ? /\A\s+/ : /\s+\z/, "") if __spelt?(self) && !include?("\0")

    rest = __unknown(:string, name, self)
    __assume(left ? __ends?(self, rest) && !rest.match?(/\A\s/) : __starts?(self, rest) && !rest.match?(/\s\z/))
    __assume(!(left ? self[0, size - rest.size] : self[rest.size..]).match?(/[!-~]/))
    rest
  end

  def __recased(name)
    if __spelt?(self) && ascii_only?
      codes = Array.new(size) { |at| __recase(self[at].ord, name == :capitalize && at > 0 ? :downcase : name) }
      return codes.map(&:chr).join
    end

    text = __unknown(:string, name, self)
    __assume(ascii_only? ? text.size == size : text.size >= size)
    text
  end

  def __recase(code, name)
    return code + 32 if code >= 65 && code <= 90 && (name == :downcase || name == :swapcase)

    code >= 97 && code <= 122 && name != :downcase ? code - 32 : code
  end

  def __parsed(base)
    if __spelt?(self) && base == 10 && !include?("_") && !match?(/[dD]/)
      digits = self[/\A\s*[-+]?([0-9]*)/, 1]
      return digits.chars.inject(0) { |number, digit| (number * 10) + digit.ord - 48 } * (match?(/\A\s*-/) ? -1 : 1)
    end

    number = __unknown(:integer, :to_i, self, base)
    __assume((number >= 0 || include?("-")) && (number == 0 || !empty?))
    __assume(number < 10 || (size > 1 && (number < 100 || (size > 2 && (number < 10_000 || size > 4))))) if base == 10
    number
  end

  # Yields the start and the length of what `[]=` and `slice!` work on. Nil if there is no such part.
  def __locate(index, count)
    if Regexp === index || String === index
      __unsupported("changes one group of a match") if __given?(count)
      return __match(index, self)&.then { |found| yield found[0], found[1].size }
    end
    return __span(index, size) { |start, length| yield start, length } if Range === index && !__given?(count)

    start = __int(index)
    length = __given?(count) ? __int(count) : 1
    start += size if start < 0
    yield start, __least(length, size - start) unless start < 0 || start > size || length < 0
  end

  def __cut(start, length, text) = __replace(self, self[0, start] + text + self[(start + length)..])

  def __byte(index)
    byte = __unknown(:integer, :byte, self, index)
    __assume(byte >= 0 && byte <= 255)
    ascii_only? ? __code(__slice(self, index, 1)) : byte
  end
end
