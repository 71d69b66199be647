# frozen_string_literal: false

# `sub` and `gsub`.
module Kernel
  def __replacement_argument(replacement, block_given)
    return __try_convert(replacement, Hash, :to_hash) || __to_str(replacement) if __given?(replacement)

    block_given ? replacement : __unsupported("replaces with neither a String nor a block")
  end

  # What is put in place of a match.
  def __replacement(pattern, found, replacement)
    return __interpolate(__send(replacement, :[], found[1])) if Hash === replacement
    return replacement.include?("\\") ? __expanded(pattern, found, replacement) : replacement if String === replacement

    before = self + ""
    __note_match(pattern, before, found)
    piece = __interpolate(yield(found[1] + ""))
    __unsupported("changes a String while replacing in it") if self != before
    __forget_match
    piece
  end

  def __expanded(pattern, found, replacement)
    __unsupported("replaces with a named group") if replacement.include?("\\k")
    names = String === pattern ? [] : __group_names(pattern)
    return __some(:string) unless __constant?(replacement) && names&.none? && !replacement.match?(/\\[`'+]/)

    text = ""
    done = 0
    __each_match(/\\([0-9&\\])/, replacement) do |start, _, sign|
      text += replacement[done...start] + (sign == "\\" ? sign : found[sign.to_i + 1] || "")
      done = start + 2
    end
    text + replacement[done..]
  end

  # The text with its first match replaced, or nil if it has none.
  def __sub(pattern, replacement, &)
    replacement = __replacement_argument(replacement, block_given?)
    pattern = __pattern(pattern)
    found = __match(pattern, self)
    __note_match(pattern, self, found)
    return if found.nil?

    before = __before(self, found)
    after = __after(self, found)
    before + __replacement(pattern, found, replacement, &) + after
  end

  # The text with each match replaced, or nil if it has none.
  def __gsub(pattern, replacement, &)
    replacement = __replacement_argument(replacement, block_given?)
    pattern = __pattern(pattern)
    __forget_match
    return __gsub_constant(pattern, replacement, &) if __searchable?(pattern, self)
    if String === replacement && !replacement.include?("\\k") && __rough?
      return __some(:boolean) ? __some(:string) : nil
    end

    count = __match_count(pattern, self)
    if count == 0
      __of_each_letter { |letter| !(__takes?(pattern, letter) && include?(letter)) }
      return
    end
    String === replacement ? __gsub_by_text(pattern, replacement) : __gsub_by_pieces(pattern, count, replacement, &)
  end

  def __gsub_constant(pattern, replacement, &)
    text = ""
    done = nil
    __each_match(pattern, self + "") do |found|
      text += self[(done || 0)...found[0]] + __replacement(pattern, found, replacement, &)
      done = found[0] + found[1].size
    end
    text + self[done..] if done
  end

  def __gsub_by_text(pattern, replacement)
    text = __unknown(:string, :gsub, self, pattern, replacement)
    copies = replacement.include?("\\")
    __bound_replaced(text) do |extreme|
      nth = __unknown(:integer, :extreme_match, self, pattern, replacement, extreme)
      found = __some_match(pattern, self, nth, copies)
      [found[1], __replacement(pattern, found, replacement)]
    end
    __spell_replaced(text, pattern) { |letter| replacement.include?(letter) || (copies && include?(letter)) }
  end

  def __gsub_by_pieces(pattern, count, replacement, &)
    pieces = []
    count.times { |nth| pieces << (__replacement(pattern, __some_match(pattern, self, nth), replacement, &) + "") }
    text = __some(:string)
    __bound_replaced(text) do
      nth = __some_position(count)
      [__some_match(pattern, self, nth, false)[1], __at(pieces, nth)]
    end
    __spell_replaced(text, pattern) { |letter| __any_has?(pieces, letter) }
  end

  # The block gives the match that grows least, and then the one that grows most, each with its replacement.
  def __bound_replaced(text)
    old, new = yield :least
    __assume(new.size < old.size || text.size - size >= new.size - old.size)
    old, new = yield :most
    __assume(text.size >= new.size && (new.size > old.size || text.size - size <= new.size - old.size))
  end

  # The block says whether a replacement may have the letter.
  def __spell_replaced(text, pattern)
    __of_each_letter do |letter|
      stays = include?(letter) && !__takes?(pattern, letter)
      leads = __starts?(self, letter) && __least_size(pattern) > 0
      (!text.include?(letter) || stays || yield(letter)) &&
        (__may_take?(pattern, letter) || ((!stays || text.include?(letter)) && (!leads || __starts?(text, letter))))
    end
    text
  end
end
