# frozen_string_literal: true

module RTR
  class Secrets
    # Finds secrets in a text: whole or in part, in either case, or backwards.
    class Index
      # Of a secret that the engine did not read, only so much as cannot be there by chance.
      SHORTEST_UNREAD = 8
      SHORTEST_UNREAD_PIECE = 24
      # Shorter ones are found only when they are the whole text.
      KEY = 4
      FORMS = { "" => :itself, ".upcase" => :upcase, ".downcase" => :downcase, ".reverse" => :reverse }.freeze
      private_constant :SHORTEST_UNREAD, :SHORTEST_UNREAD_PIECE, :KEY, :FORMS

      def initialize(read, unread)
        forms = read.flat_map { |it| FORMS.map { |step, form| Secret.new(it.text.send(form), "#{it.name}#{step}") } }
        @read = forms.uniq(&:text)
        @unread = unread.select { |secret| secret.text.size >= SHORTEST_UNREAD }
      end

      def whole(text) = @read.find { |secret| secret.text == text } || @unread.find { |secret| secret.text == text }

      # The text as Strings and Secrets. Part of a secret counts if it has `least` characters.
      def split(text, least)
        whole(text)&.then { |secret| return [secret] }
        return [text] if text.size < KEY

        at, piece = longest(text, @read, least) || longest(text, @unread, SHORTEST_UNREAD_PIECE)
        piece ? [*split(text[0, at], least), piece, *split(text[(at + piece.text.size)..], least)] : [text]
      end

      private

      # Where the longest is, and the piece.
      def longest(text, secrets, least)
        secrets.filter_map { |secret| match(text, secret, least) }.max_by { |_, piece| piece.text.size }
      end

      def match(text, secret, least)
        return if secret.text.size < KEY
        return [text.index(secret.text), secret] if text.include?(secret.text)

        at = first_shared(text, secret.text, least) or return
        size = (least..(text.size - at)).bsearch { |each| !secret.text.include?(text[at, each]) }
        shared = size ? text[at, size - 1] : text[at..]
        [at, Secret.new(shared, "#{secret.name}[#{secret.text.index(shared)}, #{shared.size}]")]
      end

      # It steps through the shorter of the two.
      def first_shared(text, secret, least)
        return (0..(text.size - least)).find { |at| secret.include?(text[at, least]) } if text.size < secret.size

        (0..(secret.size - least)).filter_map { |at| text.index(secret[at, least]) }.min
      end
    end
  end
end
