# frozen_string_literal: false

# Cutting a String into pieces, and joining them.
module Kernel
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
    return __split_by_groups(separator) if Regexp === separator && __group_names(separator)&.size != 1
    return chars if limit == 0 && String === separator && separator.empty?
    return __split_parts(separator, limit, words) if words || __least_size(separator) == 0

    first = __match(separator, self)
    return [__before(self, first), __after(self, first)] if first && limit == 2

    if first.nil?
      __of_each_letter { |letter| !(__takes?(separator, letter) && include?(letter)) }
      return [self + ""]
    end
    parts = __split_parts(separator, limit, false)
    __assume(limit == 0 ? first[0] == 0 || !parts.empty? : parts.size >= 2)
    __assume(parts.empty? || __at(parts, 0) == __before(self, first))
    parts
  end

  # What the groups capture is among the parts.
  def __split_by_groups(separator) = __matches?(separator, self) ? __some(:strings) : [self + ""]

  def __split_parts(separator, limit, words)
    count = __unknown(:integer, :split_count, self, separator, limit, words)
    __assume(count >= (limit == 0 || words ? 0 : 1) && count <= size + 1 && (limit <= 0 || count <= limit))
    Array.new(count) do |nth|
      part = __unknown(:string, :split_part, self, separator, limit, words, nth)
      __assume(part.size <= size && (limit != 0 || !part.empty? || (!words && nth < count - 1)))
      __assume(!part.include?(separator)) if String === separator && limit <= 0 && !separator.empty?
      __of_each_letter do |letter|
        !part.include?(letter) || (include?(letter) && (nth == limit - 1 || !__takes?(separator, letter)))
      end
      part
    end
  end

  # The size of the whole is bounded by way of the shortest and the longest of the texts.
  def __joined(texts, separator)
    count = texts.size
    return count == 0 ? "" : __at(texts, 0) + "" if count <= 1

    text = __some(:string)
    shortest = __at(texts, __some_position(count)).size
    longest = __at(texts, __some_position(count)).size
    filled = text.size - (separator.size * (count - 1))
    __assume(filled >= longest && (shortest == 0 || filled >= count))
    __assume(longest > 1 || filled <= (longest == 0 ? 0 : count))
    __assume(__starts?(text, __at(texts, 0) + separator) && __ends?(text, __at(texts, count - 1)))
    __of_each_letter { |letter| !text.include?(letter) || separator.include?(letter) || __any_has?(texts, letter) }
    text
  end

  def __some_position(count) = __some(:integer).tap { |position| __assume(position >= 0 && position < count) }

  # Inside `__of_each_letter`, where what is made up depends on the letter: that one of the texts has it.
  def __any_has?(texts, letter)
    position = __some(:integer)
    position >= 0 && position < texts.size && __at(texts, position).include?(letter)
  end

  def __joinable(item)
    converts = !(String === item) && (__answers?(item, :to_str) || __answers?(item, :to_ary))
    __unsupported("joins nested Arrays") if converts
    __interpolate(item)
  end
end
