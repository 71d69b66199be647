require "rtr"

# What is known of a String that is made from one of any size.
class Letters
  extend RTR::Annotate

  # holds: Letters#slug
  type '(String s) -> String r { !r.include?(" ") && !r.include?("A") }'
  def slug(s) = s.strip.downcase.tr(" ", "-")

  # fails: Letters#spaced_slug  by: Letters.new.spaced_slug("a b")
  type '(String s) -> String r { !r.include?(" ") }'
  def spaced_slug(s) = s.strip.downcase.tr("_", "-")

  # holds: Letters#digits
  type '(String s) -> String r { !r.include?("-") && r.size <= s.size }'
  def digits(s) = s.gsub(/\D/, "")

  # fails: Letters#first_gone  by: Letters.new.first_gone("--")
  type '(String s) -> String r { !r.include?("-") }'
  def first_gone(s) = s.sub(/\D/, "")

  # fails: Letters#only_if_doubled  by: Letters.new.only_if_doubled("-")
  type '(String s) -> String r { !r.include?("-") }'
  def only_if_doubled(s) = s.gsub(/-(?=-)/, "")

  # holds: Letters#quoted
  type '(String s) -> String r { r.size >= s.size }'
  def quoted(s) = s.gsub(/["']/) { |quote| "\\#{quote}" }

  # fails: Letters#squeezed  by: Letters.new.squeezed("''")
  type '(String s) -> String r { r.size >= s.size }'
  def squeezed(s) = s.gsub(/'+/) { "'" }

  # holds: Letters#fields
  type '(String s) -> Array<String f { !f.include?(";") }>'
  def fields(s) = s.split(/[,;]/)

  # fails: Letters#two_fields  by: Letters.new.two_fields(",;")
  type '(String s) -> Array<String f { !f.include?(";") }>'
  def two_fields(s) = s.split(/[,;]/, 2)

  # holds: Letters#line
  type '(Array<Integer> a) -> String r { !r.include?("\n") && r.empty? == a.empty? }'
  def line(a) = a.join(",")

  # fails: Letters#word_line  by: Letters.new.word_line([""])
  type '(Array<String> a) -> String r { r.empty? == a.empty? }'
  def word_line(a) = a.join(",")

  # holds: Letters#clock
  type '(Integer m { 0 <= m < 6000 }) -> String r { r.size == 5 }'
  def clock(m) = format("%02d:%02d", m / 60, m % 60)

  # fails: Letters#long_clock  by: Letters.new.long_clock(6000)
  type '(Integer m { 0 <= m <= 6000 }) -> String r { r.size == 5 }'
  def long_clock(m) = format("%02d:%02d", m / 60, m % 60)

  WORD = /[a-z]+/

  # holds: Letters#pair?
  type '(String s) -> %bool r { s.size >= 3 if r }'
  def pair?(s) = s.match?(/\A #{WORD} = #{WORD} \z/x)

  # fails: Letters#short_pair?  by: Letters.new.short_pair?("a=")
  type '(String s) -> %bool r { s.size >= 3 if r }'
  def short_pair?(s) = s.match?(/\A #{WORD} = #{WORD}? \z/x)
end
