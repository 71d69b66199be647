# frozen_string_literal: false

# Searching a String. A match is an Array of where it starts, its text, and then the text or nil of each group.
#
# On constants it is the real match. Else it is any that the expression and each of its groups allow.
module Kernel
  def __pattern(pattern) = Regexp === pattern ? pattern : __to_str(pattern)
  def __regexp(pattern) = Regexp === pattern ? pattern : __dynamic_regexp(__to_str(pattern), 0)
  def __groups(regexp) = __group_names(regexp) || __unsupported("uses the groups of a Regexp that has no model")

  def __match(pattern, text, from = 0)
    return __index(text, pattern, from).then { |start| [start, pattern + ""] if start >= 0 } if String === pattern

    found = __first_match(pattern, text, from)
    return found unless found == false

    __unsupported("searches with a Regexp from the middle of a String") unless from == 0
    __some_match(pattern, text, 0) if __matches?(pattern, text)
  end

  # The same for each `nth` as long as the expression and the text are.
  def __some_match(pattern, text, nth)
    start = __unknown(:integer, :match_start, pattern, text, nth)
    whole = String === pattern ? pattern + "" : __unknown(:string, :match, pattern, text, nth)
    __assume(start >= 0 && start + whole.size <= text.size && __slice(text, start, whole.size) == whole)
    return [start, whole] if String === pattern

    __assume(start == 0) if __anchored?(pattern, true)
    __assume(start + whole.size == text.size) if __anchored?(pattern, false)
    __assume(__group_fits?(pattern, 0, whole))
    count = __group_names(pattern)&.size || 1
    [start, whole, *Array.new(count - 1) { |index| __some_group(pattern, whole, index + 1, text, nth) }]
  end

  def __some_group(regexp, whole, number, text, nth)
    missing = __group_fits?(regexp, number, nil) && __unknown(:boolean, :no_group, regexp, text, nth, number)
    return if missing

    part = __unknown(:string, :group, regexp, text, nth, number)
    __assume(part.size <= whole.size && __group_fits?(regexp, number, part))
    part
  end

  # Whether each match can be found in turn.
  def __searchable?(pattern, text)
    __constant?(pattern, text) && (String === pattern || __first_match(pattern, text, 0) != false)
  end

  def __each_match(pattern, text)
    from = 0
    while from <= text.size
      found = __match(pattern, text, from)
      return if found.nil?

      from = found[0] + __most(found[1].size, 1)
      yield found
    end
  end

  def __match_count(pattern, text)
    return 0 unless String === pattern ? __contains?(text, pattern) : __matches?(pattern, text)

    count = __unknown(:integer, :match_count, pattern, text)
    __assume(count >= 1 && count <= text.size + 1)
    count
  end

  def __all_matches(pattern, text)
    return [].tap { |all| __each_match(pattern, text) { |found| all << found } } if __searchable?(pattern, text)

    Array.new(__match_count(pattern, text)) { |nth| __some_match(pattern, text, nth) }
  end

  def __match_data(regexp, text, found)
    data = __allocate(MatchData)
    __set(data, :@__regexp, regexp)
    __set(data, :@__text, __frozen?(text) ? text : (text + "").freeze)
    __set(data, :@__match, found)
    data
  end

  # Where in a match a group is, by its number or its name. Nil if there is none of that number.
  def __group_place(regexp, group)
    if Symbol === group || String === group
      number = __groups(regexp).index(group.to_sym)
      raise IndexError, "undefined group name reference" if number.nil?

      return number + 1
    end
    number = __int(group)
    return 1 if number == 0

    count = __groups(regexp).size
    __unsupported("counts groups back to the whole match") if number == -count
    number += count if number < 0
    number + 1 if number > 0 && number < count
  end

  def __group(regexp, found, group) = __group_place(regexp, group)&.then { |place| found[place]&.+("") }

  # What `sub` and `gsub` put in place of a match.
  def __replacement(found, replacement)
    return __interpolate(replacement[found[1]]) if Hash === replacement
    return replacement if String === replacement && !replacement.include?("\\")
    return __expanded(found, replacement) if __given?(replacement)

    before = self + ""
    __interpolate(yield(found[1] + "")).tap do
      __unsupported("changes a String while replacing in it") if self != before
    end
  end

  def __expanded(_found, replacement)
    __unsupported("replaces with a named group") if replacement.include?("\\k")
    __some(:string)
  end

  def __replacement_argument(replacement, block_given)
    return __try_convert(replacement, Hash, :to_hash) || __to_str(replacement) if __given?(replacement)

    block_given ? replacement : __unsupported("replaces with neither a String nor a block")
  end

  # The text with its first match replaced, or nil if it has none.
  def __sub(pattern, replacement, &)
    replacement = __replacement_argument(replacement, block_given?)
    found = __match(__pattern(pattern), self)
    return if found.nil?

    before = self[0, found[0]]
    after = self[(found[0] + found[1].size)..]
    before + __replacement(found, replacement, &) + after
  end

  # The text with each match replaced, or nil if it has none.
  def __gsub(pattern, replacement, &)
    replacement = __replacement_argument(replacement, block_given?)
    pattern = __pattern(pattern)
    return __gsub_constant(pattern, replacement, &) if __searchable?(pattern, self)
    return if __match_count(pattern, self) == 0
    return __gsub_unknown(pattern, replacement) if String === replacement && !replacement.include?("\\")

    __match_count(pattern, self).times { |nth| __replacement(__some_match(pattern, self, nth), replacement, &) }
    __some(:string)
  end

  def __gsub_constant(pattern, replacement, &)
    text = ""
    done = nil
    __each_match(pattern, self + "") do |found|
      text += self[(done || 0)...found[0]] + __replacement(found, replacement, &)
      done = found[0] + found[1].size
    end
    text + self[done..] if done
  end

  def __gsub_unknown(pattern, replacement)
    text = __unknown(:string, :gsub, self, pattern, replacement)
    __assume(text.size >= replacement.size && (!replacement.empty? || text.size <= size))
    __assume((text.size <=> size) == (replacement.size <=> pattern.size)) if String === pattern
    text
  end

  def __split_constant(separator, limit)
    parts = []
    start = 0
    fields = 1
    __each_match(separator, self) do |found|
      break if fields == limit
      next if found[1].empty? && (found[0] == start || (found[0] == size && limit == 0))

      parts.push(self[start...found[0]], *found.drop(2).compact)
      start = found[0] + found[1].size
      fields += 1
    end
    parts << self[start..]
    parts.pop while limit == 0 && parts.last&.empty?
    parts
  end

  def __split_unknown(separator, limit, words)
    __unsupported("splits by a Regexp that may have groups") if Regexp === separator && __groups(separator).size > 1
    count = __unknown(:integer, :split_count, self, separator, limit, words)
    __assume(count >= (limit == 0 || words ? 0 : 1) && count <= size + 1 && (limit <= 0 || count <= limit))
    __assume(count == 1) if String === separator && !include?(separator)
    __assume(count >= 2) if String === separator && limit != 0 && include?(separator)
    Array.new(count) do |nth|
      part = __unknown(:string, :split_part, self, separator, limit, words, nth)
      __assume(part.size <= size && (!words || limit != 0 || !part.empty?))
      __assume(!part.include?(separator)) if String === separator && limit <= 0 && !separator.empty?
      part
    end
  end
end
