# frozen_string_literal: false

# Searching a String. A match is an Array of where it starts, its text, and then the text or nil of each group.
#
# On constants it is the real match. Else it is any that the expression and each of its groups allow.
module Kernel
  def __pattern(pattern) = Regexp === pattern ? pattern : __to_str(pattern)
  def __regexp(pattern) = Regexp === pattern ? pattern : __dynamic_regexp(__to_str(pattern), 0)
  def __groups(regexp) = __group_names(regexp) || __unsupported("uses the groups of a Regexp that has no model")

  def __least_size(pattern) = String === pattern ? pattern.size : __least_match(pattern)
  def __takes?(pattern, letter) = String === pattern ? pattern == letter : __takes_letter?(pattern, letter)
  def __may_take?(pattern, letter) = String === pattern ? pattern.include?(letter) : __may_take_letter?(pattern, letter)
  def __before(text, found) = __slice(text, 0, found[0])
  def __after(text, found) = __slice(text, found[0] + found[1].size, text.size - found[0] - found[1].size)

  # A search that the program can see in `$~`.
  def __find(pattern, text, from = 0)
    found = __match(pattern, text, from)
    __note_match(pattern, text, found) if Regexp === pattern
    found
  end

  # Where that search finds a match. Its groups are left out if nothing can read them.
  def __find_start(pattern, text, from = 0)
    return __find(pattern, text, from)&.first if __match_wanted? || String === pattern

    __forget_match
    __match(pattern, text, from, false)&.first
  end

  def __note_match(pattern, text, found)
    __set_last_match(Regexp === pattern && __match_wanted? ? found && __match_data(pattern, text, found) : __none)
  end

  def __forget_match = __set_last_match(__none)

  def __match(pattern, text, from = 0, grouped = true)
    return __index(text, pattern, from).then { |start| [start, pattern + ""] if start >= 0 } if String === pattern

    found = __first_match(pattern, text, from)
    return found unless found == false
    return unless __matches?(pattern, text)
    return __later_match(pattern, text, from) unless from == 0

    found = __some_match(pattern, text, 0, grouped)
    __of_each_letter do |letter|
      passed = __before(text, found).include?(letter) || (found[0] > 0 && __starts?(text, letter))
      !(passed && __takes?(pattern, letter))
    end
    found
  end

  def __later_match(regexp, text, from)
    return unless __unknown(:boolean, :matches_from, regexp, text, from)

    __some_match(regexp, text, -from).tap { |found| __assume(found[0] >= from) }
  end

  # The same for each `nth` as long as the expression and the text are.
  def __some_match(pattern, text, nth, grouped = true)
    start = __unknown(:integer, :match_start, pattern, text, nth)
    whole = String === pattern ? pattern + "" : __unknown(:string, :match, pattern, text, nth)
    __assume(start >= 0 && start + whole.size <= text.size && (__rough? || __slice(text, start, whole.size) == whole))
    return [start, whole] if String === pattern

    __assume(start == 0) if __anchored?(pattern, true)
    __assume(start + whole.size == text.size) if __anchored?(pattern, false)
    __assume(__group_fits?(pattern, 0, whole))
    count = (grouped && __group_names(pattern)&.size) || 1
    [start, whole, *Array.new(count - 1) { |index| __some_group(pattern, whole, index + 1, text, nth) }]
  end

  def __some_group(regexp, whole, number, text, nth)
    missing = __group_fits?(regexp, number, nil) && __unknown(:boolean, :no_group, regexp, text, nth, number)
    return if missing

    part = __unknown(:string, :group, regexp, text, nth, number)
    margin = __group_margin(regexp, number)
    __assume(part.size <= (margin ? whole.size - margin : text.size) && __group_fits?(regexp, number, part))
    __of_each_letter { |letter| text.include?(letter) || !part.include?(letter) }
    part
  end

  # Whether each match can be found in turn.
  def __searchable?(pattern, text)
    return false unless __constant?(pattern, text)
    return true if String === pattern

    from = 0
    while from <= text.size && (found = __first_match(pattern, text, from))
      from = found[0] + __most(found[1].size, 1)
    end
    found != false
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
    number = __small_int(group)
    return 1 if number == 0

    count = __groups(regexp).size
    __unsupported("counts groups back to the whole match") if number == -count
    number += count if number < 0
    number + 1 if number > 0 && number < count
  end

  def __group(regexp, found, group)
    is_unknown = Integer === group && group > 0 && __group_names(regexp).nil? && !__concrete?
    return __small_int(group).then { __some(:string) if __some(:boolean) } if is_unknown

    __group_place(regexp, group)&.then { |place| found[place]&.+("") }
  end

  # What `$1` and its kin give, by a number or by the sign after the dollar.
  def __part_of_match(data, part)
    data.nil? || part == :~ ? data : __each_case(data) { |one| __part_of_one_match(one, part) }
  end

  def __part_of_one_match(data, part)
    regexp = __get(data, :@__regexp)
    found = __get(data, :@__match)
    return __get(data, :@__text)[0, found[0]] if part == :`
    return __get(data, :@__text)[(found[0] + found[1].size)..] if part == :"'"
    return __group(regexp, found, part) unless part == :+

    (1...__groups(regexp).size).inject(nil) { |last, number| __group(regexp, found, number) || last }
  end

  def __captured(regexp, text, group) = __find(regexp, text)&.then { __group(regexp, _1, __given?(group) ? group : 0) }

  # `=~`, for a text that may be nil.
  def __position_of(regexp, text) = text.nil? ? __note_match(regexp, nil, nil) : __find_start(regexp, __searched(text))

  def __match_object(regexp, text)
    return __note_match(regexp, nil, nil) if text.nil?

    text = __searched(text)
    data = __match(regexp, text)&.then { |found| __match_data(regexp, text, found) }
    __set_last_match(data)
    data && block_given? ? yield(data) : data
  end
end
