# frozen_string_literal: true

module RTR
  module CLI
    # Prints all the results as one document.
    class JSONReport
      VERSION = 1
      FIELDS = %i[subject verdict file line ms code reason help assumptions assumption_codes marks counterexample
                  runs checks_removed checks_remaining].freeze
      OCCASIONAL = %i[dump cached why_no_runs bug].freeze

      def initialize(out, paths, standard)
        @standard = standard
        @out = out
        @paths = paths
      end

      def add(_result) = nil

      def finish(results)
        # It adds `to_json` to Object, which the proofs must not have seen unless the program asked for it.
        require "json"
        entries = results.map { |result| plain(entry(result)) }
        @out.puts ::JSON.pretty_generate({ version: VERSION, results: entries })
      end

      private

      def entry(result) = result.to_h.slice(*FIELDS, *OCCASIONAL.select { result[_1] }).merge(ignored(result))

      def ignored(result) = { ignored: @standard.ignores.of(result)&.reason }.compact

      def plain(value)
        case value
        when Hash then value.to_h { |key, item| [key, plain(key == :file ? @paths.show(item) : item)] }
        when Array then value.map { |item| plain(item) }
        when String then value.dup.force_encoding(Encoding::UTF_8).scrub
        else value
        end
      end
    end
  end
end
