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
    WORD = /(?<![:\w]):\w+|\b\d{4,}\b/
    # Pieces shorter than these turn up by chance: in a String, and in a sentence.
    SHORTEST_PIECE = 6
    SHORTEST_PHRASE = 12
    private_constant :LITERAL, :ESCAPE, :WORD, :SHORTEST_PIECE, :SHORTEST_PHRASE

    # The engine's report, with no secret in it. A line that had one is run again.
    def self.screen(report, world)
      return report if report[:verdict] == "proved" && !report[:dump]

      hidden = report.merge(new(world.values.readings, world.texts).hide(report.slice(:reason, :counterexample, :dump)))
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
      @sources = sources
      stores = Stores.secrets
      read = Readings.new(readings, stores).secrets.reject { |secret| written?(secret.text) }
      @derives = read.any?(&:stored)
      unread = stores.reject { |secret| written?(secret.text) }
      @index = Index.new(read, unread)
      @phrases = Index.new(*[read, unread].map { |list| list.select { _1.stored && _1.text.size >= SHORTEST_PHRASE } })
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

    def written?(text) = @sources.any? { |source| source.b.include?(text.b) }

    def rewrite(text)
      text.split(LITERAL, -1).each_with_index.map { |part, at| at.odd? ? in_string(part) : in_code(part) }.join
    end

    # Outside a String, a word may be the name of a method or a class, so only Symbols and numbers count alone.
    def in_code(code)
      pieces = @phrases.split(code, SHORTEST_PHRASE).map do |piece|
        String === piece ? piece.gsub(WORD) { |word| in_word(word) } : "\#{#{piece.name}}"
      end
      pieces.join
    end

    def in_word(word)
      secret = @index.whole(word.delete_prefix(":"))
      return word unless secret

      word.start_with?(":") ? ":\"\#{#{secret.name}}\"" : "#{secret.name}.to_i"
    end

    def in_string(literal)
      text = literal.delete_prefix('"').delete_suffix('"').gsub(ESCAPE) { |escape| unescape(escape) }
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
