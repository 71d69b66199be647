# frozen_string_literal: true

require_relative "secrets/readings"
require_relative "secrets/stores"
require_relative "secrets/index"

module RTR
  # Keeps the program's keys and passwords out of results, which are cached, committed and uploaded.
  #
  # Nothing marks a String as having come from ENV or a vault. So any text that was read from the running program, and
  # is not written in its source, is given by the name that it was read from.
  class Secrets
    # `name` is the Ruby that reads it. One that is `stored` is, or has in it, a value of ENV's or the credentials'.
    Secret = Struct.new(:text, :name, :stored)

    # What `inspect` makes of a String, perhaps cut short.
    LITERAL = /("(?:[^"\\\n]|\\.)*+(?:"|$))/
    ESCAPE = /(?:\\x\h\h)+|\\(?:u\{\h+\}|u\h{4}|.)/
    WORD = /(?<![:\w]):\w+|(?<!line )\b\d+(?:\.\d+)?\b/
    WHOLE = /\A\d+\z/
    NAME = /\A[a-z][a-z_]*\d?\z/
    # The characters or bytes of a String, as they are shown.
    SPELLING = /\[(?:(?:\d{2,3}|"."), ){4,}[^\]]*\]/
    # By its name, a value that code may encode or digest. A host or a port is only given by name.
    SENSITIVE = /key|secret|token|pass|salt|credential|auth|private|pin/i
    # A URL with a password in it.
    LOGIN = %r{://[^/@]*:[^/@]+@}
    # Pieces shorter than these turn up by chance: in a String, and in a sentence.
    SHORTEST_PIECE = 6
    SHORTEST_PHRASE = 12
    SHORTEST_NUMBER = 4
    NEAR = 100
    private_constant :LITERAL, :ESCAPE, :WORD, :SPELLING, :SENSITIVE, :SHORTEST_PIECE, :SHORTEST_PHRASE,
                     :SHORTEST_NUMBER, :NEAR, :WHOLE, :LOGIN, :NAME

    # The engine's report, with no secret in it. A line that had one is run again.
    def self.screen(report, world)
      return report if report[:verdict] == "proved" && !report[:dump]

      hidden = new(world.values.readings, world.texts).hide_report(report)
      example = hidden[:counterexample]
      return hidden unless example && example[:confirmed] && example[:ruby] != report[:counterexample][:ruby]

      hidden.merge(counterexample: example.merge(confirmed: confirms?(world.subject, example[:ruby])))
    end

    def self.confirms?(subject, line)
      subject.terms.verified_contracts.each_index.any? { |overload| Replay.confirm(subject, line, overload:) }
    end
    private_class_method :confirms?

    # `readings` has each lookup with its value, and `sources` the text of the code that made them.
    def initialize(readings, sources)
      @sources = sources.map(&:b)
      @literals = {}
      stores = Stores.secrets
      found = Readings.new(readings, stores)
      read = found.secrets.reject { |secret| written?(secret.text) }
      @holders = found.holders
      note_stored(read, stores)
      @index, @phrases = indexes(read, stores.reject { |secret| written?(secret.text) })
    end

    # A mark quotes the program, in which a secret can stand only if the code was put together from text.
    def hide_report(report)
      reason = @derives ? report[:reason]&.gsub(SPELLING, "[hidden]") : report[:reason]
      marks = report[:marks].to_a.map do |mark|
        text = phrases(mark[:place][:text])
        text == mark[:place][:text] ? mark : mark.merge(place: mark[:place].merge(text:, from: 0, to: text.size))
      end
      report.merge(hide({ reason:, **report.slice(:help, :counterexample, :dump) }), marks:)
    end

    # The same plain data, in which Ruby still means what it did.
    def hide(data)
      case data
      when Hash then data.transform_values { |item| hide(item) }
      when Array then data.map { |item| hide(item) }
      when String then rewrite(data.dup.force_encoding(Encoding::UTF_8).scrub)
      else data
      end
    end

    private

    def note_stored(read, stores)
      @stored = stores + read.select(&:stored)
      @derives = read.any? { |secret| sensitive?(secret, stores) }
      @numbers = read.select { |secret| secret.stored && secret.text.match?(WHOLE) }
    end

    def sensitive?(secret, stores)
      names = [secret, *stores.select { |other| other.text == secret.text }].map { _1.name.gsub(".keys[", "[") }
      secret.stored && (names.any?(SENSITIVE) || secret.text.match?(LOGIN))
    end

    def indexes(read, unread) = [Index.new(read, unread), Index.new(long(read), long(unread))]

    def long(secrets) = secrets.select { |secret| secret.stored && secret.text.size >= SHORTEST_PHRASE }

    def written?(text) = text.b.then { |bytes| @sources.any? { |source| source.include?(bytes) } }

    # A table of settings has their names for keys, and the class that holds it has a method for each.
    def method_name?(text)
      text.match?(NAME) && @stored.none? { |secret| secret.text.downcase.include?(text) } &&
        @holders.any? { |mod| VM::Reflect.defines?(VM::Reflect.singleton(mod), text.to_sym, inherit: false) }
    end

    def rewrite(text)
      text.split(LITERAL, -1).each_with_index.map { |part, at| at.odd? ? literal(part) : in_code(part) }.join
    end

    def literal(part) = @literals[part] ||= in_string(part)

    # Outside a String, a word may be the name of a method or a class, so only Symbols and numbers count alone.
    def in_code(code) = phrases(code) { |rest| rest.gsub(WORD) { |word| in_word(word) } }

    def phrases(text, &rest)
      @phrases.split(text, SHORTEST_PHRASE).map { String === _1 ? rest&.call(_1) || _1 : "\#{#{_1.name}}" }.join
    end

    def in_word(word)
      secret = @index.whole(word.delete_prefix(":")) if word.size >= SHORTEST_NUMBER
      return in_number(word) unless secret
      return ":\"\#{#{secret.name}}\"" if word.start_with?(":")

      "#{secret.name}.#{word.include?(".") ? "to_f" : "to_i"}"
    end

    # A number that is near a secret is written as their difference, so that the line still runs.
    def in_number(word)
      return word if word.start_with?(":") || word.size < SHORTEST_NUMBER || written?(word)

      near = @numbers.find { |secret| word.match?(WHOLE) && (word.to_i - secret.text.to_i).abs < NEAR }
      return format("(%<name>s.to_i + %<step>d)", name: near.name, step: word.to_i - near.text.to_i) if near

      @derives ? "[hidden]" : word
    end

    def in_string(literal)
      text = literal.delete_prefix('"').delete_suffix('"').gsub(ESCAPE) { |escape| unescape(escape) }
      return literal if method_name?(text)

      pieces = @index.split(text, SHORTEST_PIECE)
      return literal if pieces.all? { |piece| String === piece && !derived?(piece) }

      "\"#{pieces.map { |piece| String === piece ? plain(piece) : "\#{#{piece.name}}" }.join}\""
    end

    def plain(text) = derived?(text) ? "[hidden]" : text.inspect[1...-1]

    # The code may have encoded a secret, or taken its digest. The solver's own Strings are short or monotonous.
    def derived?(text) = @derives && text.size >= 8 && text.chars.uniq.size > 4 && !written?(text)

    def unescape(escape)
      "\"#{escape}\"".undump.force_encoding(Encoding::UTF_8).scrub
    rescue RuntimeError
      escape
    end
  end
end
