require "rtr"

# `$~` and its kin belong to the method that made the match.
class LastMatch
  extend RTR::Annotate

  # holds: LastMatch#number
  type '(String s) -> Integer r { r >= 0 }'
  def number(s) = s =~ /(\d+)/ ? $1.to_i : 0

  # fails: LastMatch#signed  by: LastMatch.new.signed("-1")
  type '(String s) -> Integer r { r >= 0 }'
  def signed(s) = s =~ /(-?\d+)/ ? $1.to_i : 0

  # fails: LastMatch#unmatched  by: LastMatch.new.unmatched("")
  type '(String s) -> String'
  def unmatched(s) = (s =~ /(a)/).then { $1 }

  # fails: LastMatch#optional  by: LastMatch.new.optional("a")
  type '(String s) -> String'
  def optional(s) = s =~ /a(b)?/ ? $1 : ""

  # holds: LastMatch#by_case
  type '(String s) -> String r { r.size < s.size || s.empty? }'
  def by_case(s)
    case s
    when /\A-(\w)/, /\A(\w+)=/ then Regexp.last_match(1)
    else ""
    end
  end

  # holds: LastMatch#named
  type '(String s) -> String or nil r { r.nil? || r.size == 4 }'
  def named(s) = /(?<year>\d{4})-/ =~ s && year

  # holds: LastMatch#around
  type '(String s) -> Integer r { r == s.size }'
  def around(s) = s =~ /,+/ ? $`.size + $&.size + $'.size : s.size

  # fails: LastMatch#overwritten  by: LastMatch.new.overwritten("a")
  type '(String s) -> String'
  def overwritten(s) = s =~ /(a)/ && s !~ /b/ ? $1 : ""

  # holds: LastMatch#only_tested
  type '(String s) -> String'
  def only_tested(s) = s =~ /(a)/ && !s.match?(/b/) ? $1 : ""

  # holds: LastMatch#past_a_callee
  type '(String s) -> String'
  def past_a_callee(s) = s =~ /(a)/ && !find_b(s) ? $1 : ""

  def find_b(s) = s =~ /b/

  # fails: LastMatch#past_a_grep  by: LastMatch.new.past_a_grep("a")
  type '(String s) -> String'
  def past_a_grep(s) = s =~ /(a)/ && [s].any?(/b/) == false ? $1 : ""

  # holds: LastMatch#in_a_block
  type '(String s) -> String'
  def in_a_block(s) = s.gsub(/_([a-z])/) { $1.upcase }

  # fails: LastMatch#in_a_wrong_block  by: LastMatch.new.in_a_wrong_block("_")
  type '(String s) -> String'
  def in_a_wrong_block(s) = s.gsub(/_([a-z])?/) { $1.upcase }
end
