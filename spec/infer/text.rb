# Searches in text that may find nothing.

module Text
  # bug: Text.domain NoMethodError
  def self.domain(email) = email.match(/@(.+)/)[1]

  # safe: Text.domain_or_nil
  def self.domain_or_nil(email)
    found = email.match(/@(.+)/)
    found && found[1]
  end

  # bug: Text.initial NoMethodError
  def self.initial(name) = name[0].upcase

  # bug: Text.surname NoMethodError
  def self.surname(name) = name.split(" ")[1].upcase

  # bug: Text.first_word NoMethodError
  def self.first_word(text) = text.split.first.downcase

  # bug: Text.after_colon NoMethodError
  def self.after_colon(line) = line[(line.index(":") + 1)..]

  # safe: Text.shout
  def self.shout(text) = text.upcase + "!"

  # safe: Text.truncate
  def self.truncate(text, limit) = text.size > limit ? "#{text[0, limit]}..." : text

  # bug: Text.letters_per_word ZeroDivisionError
  def self.letters_per_word(text) = text.size / text.split.size

  # bug: Text.number NoMethodError
  def self.number(text) = text[/\d+/].succ

  # raises: Text.slug ArgumentError
  def self.slug(title)
    raise ArgumentError, "blank" if title.strip.empty?

    title.downcase.gsub(/\s+/, "-")
  end

  # bug: Text.label TypeError
  def self.label(count) = count > 99 ? "many: " + 99 : count.to_s

  # bug: Text.plural NameError
  def self.plural(word, count) = count == 1 ? word : wrod + "s"

  # bug: Text.version NoMethodError
  def self.version(text)
    text =~ /v(\d+)/
    $1.size
  end

  # safe: Text.parse
  def self.parse(text) = Integer(text)

  # safe: Text.pad
  def self.pad(text, width) = text + " " * (width - text.size).clamp(0, 80)

  # bug: Text.size_name NoMethodError
  def self.size_name(count)
    name = case count
           when 0 then "none"
           when 1..9 then "few"
           end
    name.capitalize
  end

  # bug: Text.sign NoMethodError
  def self.sign(number)
    if number > 0
      word = "plus"
    elsif number < 0
      word = "minus"
    end
    word.upcase
  end
end
