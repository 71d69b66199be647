# frozen_string_literal: false

class String
  def include?(part) = __contains?(self, __to_str(part))
  def end_with?(*suffixes) = suffixes.any? { |suffix| __ends?(self, __to_str(suffix)) }
  def match?(pattern) = __matches?(__regexp(pattern), self)

  def match(pattern, &)
    regexp = __regexp(pattern)
    __builtin?(regexp, :match) ? __match_object(regexp, self, &) : __send(regexp, :match, self, &)
  end

  def sub(pattern, replacement = __none, &) = __sub(pattern, replacement, &) || (self + "")
  def gsub(pattern, replacement = __none, &) = __gsub(pattern, replacement, &) || (self + "")

  def start_with?(*prefixes)
    prefixes.any? do |prefix|
      next __starts?(self, __to_str(prefix)) unless Regexp === prefix

      __forget_match
      __match(prefix, self, 0, false)&.first == 0
    end
  end

  def =~(other)
    raise TypeError, "wrong argument type String (expected Regexp)" if String === other

    Regexp === other ? __find_start(other, self) : __send(other, :=~, self)
  end

  def index(pattern, start = 0)
    start = __int(start)
    start += size if start < 0
    if (start < 0 || start > size) && !(String === pattern || Regexp === pattern)
      return __unsupported("searches from outside a String for something odd")
    end

    return __find_start(__pattern(pattern), self, start) if start >= 0 && start <= size

    __note_match(pattern, self, nil) if Regexp === pattern
  end

  def rindex(part, start = __none)
    part = __plain(part)
    if __given?(start)
      start = __int(start) < 0 ? __int(start) + size : __int(start)
      return start < 0 ? nil : self[0, start + part.size].rindex(part)
    end
    return unless include?(part)
    return size.downto(0) { |at| return at if self[at, part.size] == part } if __spelt?(self, part)

    position = __unknown(:integer, :rindex, self, part)
    __assume(position >= 0 && position + part.size <= size && self[position, part.size] == part)
    __assume(position == size || !self[(position + 1)..].include?(part))
    __assume(part.empty? || !self[(position + part.size)..].include?(part))
    __assume(__starts?(self, self[0, position] + part))
    position
  end

  def partition(pattern)
    pattern = __pattern(pattern)
    start, found = __find(pattern, self)
    return [self + "", "", ""] unless start

    [self[0, start], String === pattern ? pattern : found, self[(start + found.size)..]]
  end

  def rpartition(separator)
    separator = __plain(separator)
    start = rindex(separator)
    start ? [self[0, start], separator, self[(start + separator.size)..]] : ["", "", self + ""]
  end

  def scan(pattern)
    pattern = __pattern(pattern)
    grouped = Regexp === pattern && __groups(pattern).size > 1
    matches = __all_matches(pattern, self)
    __forget_match
    return matches.map { |found| grouped ? found.drop(2) : found[1] } unless block_given?

    before = self + ""
    matches.each do |found|
      __note_match(pattern, before, found)
      yield grouped ? found.drop(2).map { |group| group&.+("") } : found[1] + ""
      __unsupported("changes a String while scanning it") if self != before
      __forget_match
    end
    self
  end

  def split(separator = nil, limit = 0)
    __unsupported("splits with a block") if block_given?
    limit = __small_int(limit)
    return empty? ? [] : [self + ""] if limit == 1

    separator = __separator(:$;) if separator.nil?
    separator = separator.nil? ? " " : __pattern(separator)
    __forget_match if Regexp === separator
    return [] if empty?

    words = String === separator && separator == " "
    separator = /\s+/ if words
    return __split_unknown(separator, limit, words) unless __searchable?(separator, self) && __constant?(limit)

    __unsupported("splits words at a null character") if words && include?("\0")
    words && limit != 0 && match?(/\A\s+\z/) ? [""] : (words ? lstrip : self).__split_constant(separator, limit)
  end

  def lines(separator = __separator(:$/))
    __unsupported("passes `lines` a block or a separator") if block_given? || separator != "\n"
    return __all_matches(/[^\n]*\n|[^\n]+/, self).map { |found| found[1] } if __spelt?(self)

    parts = __some(:strings)
    __assume(parts.size <= size && parts.empty? == empty?)
    parts
  end
end
