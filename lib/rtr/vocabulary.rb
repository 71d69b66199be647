# frozen_string_literal: true

module RTR
  # The stable codes of reasons and assumptions, as rust/ir declares them, for the reports that are made in Ruby.
  module Vocabulary
    class << self
      # Each is `{ code:, refutes:, meaning:, help: }`.
      def codes = tables[:codes]

      # Each of these and of `assumptions` is `{ code:, wording:, when:, enforced: }`.
      def premises = tables[:premises]

      def assumptions = tables[:assumptions]

      def help(code) = entry(codes, code)[:help]

      # The report of a subject on which the engine has no word.
      def unknown(code, reason, help: self.help(code)) = { verdict: "unknown", code:, reason:, help: }

      # As a report lists it.
      def premise(code) = { code:, text: entry(premises, code)[:wording], premise: true }

      private

      def tables = @tables ||= Native.vocabulary

      def entry(table, code) = table.find { |row| row[:code] == code } || raise(KeyError, "there is no code #{code}")
    end
  end
end
