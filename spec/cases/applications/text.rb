require "rtr"

# Formatting and parsing.
module Text
  extend RTR::Annotate

  # holds: Text.initials  twin: word[0] ~> word[1]
  type '(String) -> String'
  def self.initials(name) = name.split.map { |word| word[0].upcase }.join

  # holds: Text.mask  twin: card[-4..] ~> card[-3..]
  type '(String card { card.size >= 4 }) -> String r { r.size == card.size }'
  def self.mask(card) = ("*" * (card.size - 4)) + card[-4..]

  # fails: Text.short_mask  by: Text.short_mask("")
  type '(String card) -> String'
  def self.short_mask(card) = ("*" * (card.size - 4)) + card[-4..]

  # holds: Text.clock  twin: %02d:%02d ~> %d:%02d
  type '(Integer s { 0 <= s < 3600 }) -> String r { r.size == 5 }'
  def self.clock(seconds) = format("%02d:%02d", *seconds.divmod(60))

  # holds: Text.pluralize  twin: #{word} ~> item
  type '(Integer n, String word) -> String r { r.include?(word) }', timeout: 30
  def self.pluralize(count, word) = "#{count} #{word}#{"s" unless count == 1}"

  # holds: Text.sentence  twin: in [] then "" ~> in [] then nil
  type '(Array<String> words) -> String'
  def self.sentence(words)
    case words
    in [] then ""
    in [only] then only
    in [*init, last] then "#{init.join(", ")} and #{last}"
    end
  end

  # fails: Text.domain  by: Text.domain("nobody")
  type '(String) -> String'
  def self.domain(email) = email.split("@")[1].downcase

  # holds: Text.query  twin: key, _, value = pair.partition ~> key, value = pair.split
  type '(String) -> Hash<String, String>'
  def self.query(text)
    text.split("&").to_h do |pair|
      key, _, value = pair.partition("=")
      [key, value]
    end
  end

  # holds: Text.version  twin: found && [ ~> [
  type '(String) -> [Integer a { a >= 0 }, Integer b { b >= 0 }] or nil'
  def self.version(text)
    found = /\Av(\d+)\.(\d+)\z/.match(text)
    found && [found[1].to_i, found[2].to_i]
  end

  # holds: Text.indent  twin: " " * width ~> " " * (width - 1)
  type '(String text, Integer n { n >= 0 }) -> String'
  def self.indent(text, width) = text.lines.map { |line| (" " * width) + line }.join

  # holds: Text.bar  twin: 20 - filled ~> 21 - filled
  type '(Integer done { done >= 0 }, Integer total { total >= done && total > 0 }) -> String r { r.size == 22 }'
  def self.bar(done, total)
    filled = done * 20 / total
    "[#{"#" * filled}#{"." * (20 - filled)}]"
  end

  # holds: Text.word_counts  twin: .tally ~> .tally.transform_values(&:pred)
  type '(String) -> Hash<String, Integer n { n >= 1 }>'
  def self.word_counts(text) = text.downcase.scan(/[a-z]+/).tally

  # holds: Text.csv_row  twin: ")}\n" ~> ")}"
  type '(Array<String or Integer or nil>) -> String r { r.end_with?("\n") }'
  def self.csv_row(cells) = "#{cells.map(&:to_s).join(",")}\n"

  # holds: Text.roman  twin: text << letter ~> text << value / 0
  type '(Integer n { n >= 0 }) -> String'
  def self.roman(number)
    { "X" => 10, "V" => 5, "I" => 1 }.each_with_object(+"") do |(letter, value), text|
      while number >= value
        text << letter
        number -= value
      end
    end
  end

  # holds: Text.size_label  twin: units.size - 1 ~> units.size
  type '(Integer n { n >= 0 }) -> String r { r.end_with?("B") }'
  def self.size_label(bytes)
    units = %w[B KB MB GB]
    index = 0
    while bytes >= 1024 && index < units.size - 1
      bytes /= 1024
      index += 1
    end
    "#{bytes} #{units[index]}"
  end

  # holds: Text.checksum  twin: reduce(0) ~> reduce(-1)
  type '(String) -> Integer r { 0 <= r < 256 }'
  def self.checksum(text) = text.each_byte.reduce(0) { |sum, byte| (sum + byte) & 0xff }

  # holds: Text.wrap  twin: lines.empty? || lines ~> lines
  type '(Array<String> words, Integer) -> Array<String> r { r.size <= words.size }'
  def self.wrap(words, width)
    words.each_with_object([]) do |word, lines|
      if lines.empty? || lines.last.size + word.size >= width
        lines << word.dup
      else
        lines.last << " " << word
      end
    end
  end
end
