# frozen_string_literal: false

class Regexp
  def self.escape(text) = __escaped(Symbol === text ? text.to_s : __to_str(text))
  def self.quote(text) = __escaped(Symbol === text ? text.to_s : __to_str(text))
  def source = __unknown(:string, :source, self)
  def names = __groups(self).compact.map(&:to_s)
  def match?(text) = !text.nil? && __matches?(self, __searched(text))
  def ===(text) = (Symbol === text || !__try_convert(text, String, :to_str).nil?) && match?(text)
  def =~(text) = text.nil? ? nil : __match(self, __searched(text))&.first

  def match(text)
    return if text.nil?

    text = __searched(text)
    data = __match(self, text)&.then { |found| __match_data(self, text, found) }
    data && block_given? ? yield(data) : data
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
  def [](group) = Range === group ? __unsupported("takes a range of groups") : __group(@__regexp, @__match, group)

  def values_at(*groups)
    groups.map do |group|
      Range === group ? __unsupported("takes a range of groups") : __group(@__regexp, @__match, group)
    end
  end
end
