# frozen_string_literal: false

# What the models of Strings share.
module Kernel
  def __plain(text) = Regexp === text ? __unsupported("searches by a Regexp") : __to_str(text)
  def __searched(text) = Symbol === text ? text.to_s : __to_str(text)
  def __update(text) = __check_frozen(self) == text ? nil : __replace(self, text)

  def __separator(name) = __presume(:separators).then { __setting(name) }

  # A literal in a file with no magic comment is chilled until it is changed, and any String may be one.
  def __chilled? = __since?(3, 4) && __some(:boolean)

  # Gives up if the String is changed later, as it does for the key of a Hash.
  def __keep_unchanged(text) = __store_uncopied({}, text, nil)

  # Ruby keeps one copy of some frozen Strings, where each is a new one here.
  def __interned_alike?(one, other)
    String === one && String === other && __same_text?(one, other) && __frozen?(one) && __frozen?(other) &&
      __some(:boolean)
  end

  # Whether it is cheap to work on the text a character at a time.
  def __spelt?(*texts) = texts.all? { |text| __constant?(text) && text.size <= 32 }

  def __piece(other)
    return __to_str(other) unless Integer === other
    raise RangeError, "out of char range" if other < 0

    other < 128 ? __character(other) : __unsupported("appends a code point that is not ASCII")
  end

  def __escaped(text)
    return text.chars.map { |letter| __escaped_letter(letter) }.join("") if __spelt?(text)

    escaped = __unknown(:string, :escape, text)
    __assume(text.match?(/\A\w*\z/) ? escaped == text : escaped.size >= text.size)
    escaped
  end

  def __escaped_letter(letter)
    control = "\t\n\r\f\v".index(letter)
    return "\\#{"tnrfv"[control]}" if control

    "[]{}()|-*.\\?+^$# ".include?(letter) ? "\\#{letter}" : letter
  end

  # The characters that a set such as `a-z` lists, or nil if they are not known. It is an error if it may be invalid.
  def __listed(set)
    valid = !set.match?(/.-./m) || set.match?(/\A\^?(a-z|A-Z|0-9|a-[c-f]|A-F|[^-\\])*-?\z/)
    __unsupported("uses a set of characters that may be invalid") unless valid
    return if !__spelt?(set) || set.match?(/\A\^.|\\./m)

    listed = ""
    __each_match(/(.)-(.)|./m, set) do |_, one, low, high|
      listed += low ? low.ord.upto(high.ord).map(&:chr).join("") : one
    end
    listed
  end

  # A lambda that says whether the set, which may be negated, has a letter. Nil if that is not known.
  def __membership(set)
    negated = set.size > 1 && __starts?(set, "^")
    listed = __listed(negated ? set[1..] : set)
    __keep(->(letter) { listed.include?(letter) != negated }) if listed
  end

  # Assumes that the text has only letters of this String. Those that the block accepts it keeps, at the ends too.
  def __keeping_letters(text, added = "")
    __of_each_letter do |letter|
      has = text.include?(letter)
      (!has || include?(letter) || added.include?(letter)) && (!yield(letter) || __keeps?(text, letter))
    end
    text
  end

  def __keeps?(text, letter)
    (!include?(letter) || text.include?(letter)) && (!__starts?(self, letter) || __starts?(text, letter)) &&
      (!__ends?(self, letter) || __ends?(text, letter))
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
    return __shortened(:"rough_#{name}", "") if !__constant?(self) && __rough?
    return self + "" if empty? || match?(left ? /\A[!-~]/ : /[!-~]\z/)
    return __match(left ? /\S.*|\z/m : /\A(.*\S)?/m, self)[1] if __spelt?(self) && !include?("\0")

    rest = __unknown(:string, name, self)
    __assume(left ? __ends?(self, rest) && !rest.match?(/\A\s/) : __starts?(self, rest) && !rest.match?(/\s\z/))
    __assume(!(left ? self[0, size - rest.size] : self[rest.size..]).match?(/[!-~]/))
    __of_each_letter { |letter| !(__starts?(rest, letter) && (left ? letter.match?(/\s/) : !__starts?(self, letter))) }
    __of_each_letter { |letter| !(__ends?(rest, letter) && (left ? !__ends?(self, letter) : letter.match?(/\s/))) }
    __keeping_letters(rest) { |letter| letter.match?(/[!-~]/) }
  end

  def __recased(name)
    if __spelt?(self) && ascii_only?
      codes = Array.new(size) { |at| __recase(self[at].ord, name == :capitalize && at > 0 ? :downcase : name) }
      return codes.map(&:chr).join("")
    end

    text = __unknown(:string, name, self)
    return text.tap { __assume(text.size >= size && text.size <= 3 * size) } if __rough?

    __assume(ascii_only? ? text.size == size && text.ascii_only? : text.size >= size && text.size <= 3 * size)
    changed = { upcase: /[a-z]/, downcase: /[A-Z]/ }.fetch(name, /[a-zA-Z]/)
    __assume(text == self) if ascii_only? && !match?(changed)
    __of_each_letter do |letter|
      has_no_case = letter.match?(/[\0-@\[-`{-~]/)
      next text.include?(letter) == include?(letter) && __keeps?(text, letter) if has_no_case

      !((name == :upcase || name == :downcase) && letter.match?(changed) && text.include?(letter))
    end
    text
  end

  def __recased_by(name, option)
    __unsupported("changes case by an option that has no model") unless __identical?(option, :ascii)
    return __recased(name) if ascii_only?

    __unknown(:string, :"ascii_#{name}", self).tap { |text| __assume(text.size == size) }
  end

  def __recase(code, name)
    return code + 32 if code >= 65 && code <= 90 && (name == :downcase || name == :swapcase)

    code >= 97 && code <= 122 && name != :downcase ? code - 32 : code
  end

  def __parsed(base)
    if __spelt?(self) && __constant?(base) && base > 0 && !match?(/_|0[bdox]/i) && ascii_only?
      digits = __match(/\A\s*[-+]?([0-9a-z]*)/, downcase)[2].chars.map { |digit| digit.ord - (digit < "a" ? 48 : 87) }
      number = digits.take_while { |digit| digit < base }.inject(0) { |sum, digit| (sum * base) + digit }
      return match?(/\A\s*-/) ? -number : number
    end

    number = __unknown(:integer, :to_i, self, base)
    __assume((number >= 0 || include?("-")) && (number == 0 || !empty?) && (number <= 0 || !__starts?(self, "-")))
    1.upto(4) { |most| __assume(size > most || number.abs < base**most) } if __constant?(base) && base > 0
    number
  end

  # Yields the start and the length of what `[]=` and `slice!` work on. Nil if there is no such part.
  def __locate(index, count)
    if Regexp === index || String === index
      __unsupported("changes one group of a match") if __given?(count)
      return __find(index, self)&.then { |found| yield found[0], found[1].size }
    end
    return __span(index, size) { |start, length| yield start, length } if Range === index && !__given?(count)

    start = __int(index)
    length = __given?(count) ? __int(count) : 1
    start += size if start < 0
    yield start, __least(length, size - start) unless start < 0 || start > size || length < 0
  end

  def __cut(start, length, text) = __replace(self, self[0, start] + text + self[(start + length)..])

  def __byte(index)
    byte = __constant_byte(self, index) || __unknown(:integer, :byte, self, index)
    byte = __code(__slice(self, index, 1)) if ascii_only?
    __assume(byte >= 0 && byte <= 255)
    byte
  end
end
