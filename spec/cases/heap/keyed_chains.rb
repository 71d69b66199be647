require "rtr"

# A chain seen as an Array of pairs, and as a Hash whose keys are Strings.
class Tag
  extend RTR::Annotate

  var_type :@name, 'String'
  var_type :@rank, 'Integer'
  var_type :@count, 'Integer'
  var_type :@next, 'Tag or nil'
  attr_accessor :name, :rank, :count, :next

  def initialize(name, rank, count, rest = nil)
    @name = name
    @rank = rank
    @count = count
    @next = rest
  end
end

module Tags
  extend RTR::Annotate

  predicate def self.pairs(tag) = tag.nil? ? [] : RTR.owns(tag) && [[tag.rank, tag.count]] + pairs(tag.next)
  predicate def self.counts(tag) = tag.nil? ? {} : RTR.owns(tag) && counts(tag.next).merge(tag.name => tag.count)

  # holds: Tags.append
  type '((Tag or nil) t { pairs(t) }, Integer k, Integer n) -> Tag r { pairs(r) == old(pairs(t)) + [[k, n]] }'
  def self.append(tag, rank, count)
    return Tag.new("", rank, count) if tag.nil?

    tag.next = append(tag.next, rank, count)
    tag
  end

  # fails: Tags.prepend  by: Tags.prepend(Tag.new("", 0, 0), 1, 1)
  type '((Tag or nil) t { pairs(t) }, Integer k, Integer n) -> Tag r { pairs(r) == old(pairs(t)) + [[k, n]] }'
  def self.prepend(tag, rank, count) = Tag.new("", rank, count, tag)

  # holds: Tags.count_of
  type '((Tag or nil) t { counts(t) }, String s) -> (Integer or nil) r { r == counts(t)[s] }', pure: true
  def self.count_of(tag, name) = tag && (tag.name == name ? tag.count : count_of(tag.next, name))

  # fails: Tags.first_count  by: Tags.first_count(Tag.new("a", 0, 1), "b")
  type '((Tag or nil) t { counts(t) }, String s) -> (Integer or nil) r { r == counts(t)[s] }', pure: true
  def self.first_count(tag, _name) = tag&.count

  # holds: Tags.lowest
  type '(Tag t { pairs(t) }) -> Integer r { pairs(t).all? { |rank, _| r <= rank } }', pure: true
  def self.lowest(tag) = tag.next ? [tag.rank, lowest(tag.next)].min : tag.rank

  # fails: Tags.highest  by: Tags.highest(Tag.new("", 0, 0, Tag.new("", 1, 0)))
  type '(Tag t { pairs(t) }) -> Integer r { pairs(t).all? { |rank, _| r <= rank } }', pure: true
  def self.highest(tag) = tag.next ? [tag.rank, highest(tag.next)].max : tag.rank
end
