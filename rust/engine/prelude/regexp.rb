# frozen_string_literal: false

class Regexp
  def self.escape(text) = __escaped(Symbol === text ? text.to_s : __to_str(text))
  def self.quote(text) = __escaped(Symbol === text ? text.to_s : __to_str(text))
  def source = __regexp_source(self) || __unknown(:string, :source, self)
  def to_s = __regexp_text(self) || __unknown(:string, :regexp_to_s, self)
  def inspect = "/#{__unknown(:string, :inspect_regexp, self)}"
  def hash = __some(:integer)
  def names = __groups(self).compact.map(&:to_s)
  def match?(text) = !text.nil? && __matches?(self, __searched(text))
  def =~(text) = __position_of(self, text)
  def match(text, &) = __match_object(self, text, &)

  # Whether the encoding is fixed is not always known.
  def options = (__regexp_options(self) & ~16) + (__unknown(:boolean, :fixed_encoding, self) ? 16 : 0)

  def ==(other)
    return false unless Regexp === other && source == other.source

    __regexp_options(self) % 8 == __regexp_options(other) % 8 && __unknown(:boolean, :same_encoding, self, other)
  end
  alias eql? ==

  def ===(text)
    text = Symbol === text ? text.to_s : __try_convert(text, String, :to_str)
    return !__position_of(self, text).nil? if __match_wanted?

    __forget_match
    match?(text)
  end

  def self.compile(source, options = 0)
    plain = __identical?(self, Regexp) && String === source && Integer === options
    plain ? __dynamic_regexp(source, options) : __unsupported("makes a Regexp in an unusual way")
  end

  def self.union(*patterns)
    patterns = patterns[0] if patterns.size == 1 && Array === patterns[0]
    __unsupported("unites patterns that are not known") unless __constant?(patterns.size) && !patterns.empty?
    return patterns[0] if patterns.size == 1 && Regexp === patterns[0]

    __dynamic_regexp(patterns.map { Regexp === _1 ? _1.to_s : __escaped(__searched(_1)) }.join("|"), 0)
  end

  def self.last_match(group = __none)
    data = __last_match
    __unsupported("uses Regexp.last_match, whose match is not known") unless __given?(data)
    return data unless data && __given?(group)

    __each_case(data) { |one| __group(__get(one, :@__regexp), __get(one, :@__match), group) }
  end
end

class MatchData
  def regexp = @__regexp
  def string = @__text
  def to_s = @__match[1] + ""
  def size = __groups(@__regexp).size
  alias length size
  def names = __groups(@__regexp).compact.map(&:to_s)
  def to_a = Array.new(__groups(@__regexp).size) { |number| __group(@__regexp, @__match, number) }
  def captures = Array.new(__groups(@__regexp).size - 1) { |index| __group(@__regexp, @__match, index + 1) }
  def named_captures = __groups(@__regexp).compact.to_h { |name| [name.to_s, __group(@__regexp, @__match, name)] }
  def pre_match = @__text[0, @__match[0]]
  def post_match = @__text[(@__match[0] + @__match[1].size)..]
  def begin(group) = group == 0 ? @__match[0] : __unsupported("asks where a group begins")
  def end(group) = group == 0 ? @__match[0] + @__match[1].size : __unsupported("asks where a group ends")
  def offset(group) = [__send(self, :begin, group), __send(self, :end, group)]
  def inspect = __some(:string)
  def hash = __some(:integer)
  def [](group) = Range === group ? __unsupported("takes a range of groups") : __group(@__regexp, @__match, group)

  def values_at(*groups)
    groups.map do |group|
      Range === group ? __unsupported("takes a range of groups") : __group(@__regexp, @__match, group)
    end
  end

  def match(group)
    missing = __group_place(@__regexp, group).nil? || (Integer === group && group < 0)
    missing ? raise(IndexError, "index out of matches") : __group(@__regexp, @__match, group)
  end
end
