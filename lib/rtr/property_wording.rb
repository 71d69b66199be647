# frozen_string_literal: true

module RTR
  # A property is verified as a method with a contract that its author never wrote. This words its result without that.
  module PropertyWording
    RESULT = "%any outcome { outcome }"
    FALSY = /\Athe result (false|nil) is not \{ outcome \}\z/
    BRANCH_END = /\A\s*(?:\}|(?:end|else|elsif|when|in|rescue|ensure)\b)/
    private_constant :FALSY, :BRANCH_END

    class << self
      def apply(result)
        result.marks = result.marks.reject { |mark| mark.dig(:place, :text).include?(RESULT) }
        result.reason &&= reason(result.reason, result.marks.first&.fetch(:place))
        result
      end

      private

      def reason(text, place)
        falsy = text[FALSY, 1]
        return place ? "`#{expression(place)}` is #{falsy}" : "its block gives #{falsy}" if falsy

        text.sub("returns something that is not #{RESULT}", "is false").delete_suffix(" although raises: is []")
      end

      # A place has only the first line of an expression.
      def expression(place)
        text, from, to = place.values_at(:text, :from, :to)
        rest = [text.b[to..].to_s, *StoredFile.source(place[:file]).lines.drop(place[:line])]
        whole = BRANCH_END.match?(rest.find { |line| line.match?(/\A\s*[^\s#]/) } || "end")
        "#{text.byteslice(from...to).strip}#{" ..." unless whole}"
      end
    end
  end
end
