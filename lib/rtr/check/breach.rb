# frozen_string_literal: true

module RTR
  module Check
    # A failed check, as a sentence: "the result", "60", "is not { r < 60 }". The values may be left out.
    #
    # The blame is :caller, :callee, or in a replay :input, for a block that was made up for it.
    # The notes are further lines of the message.
    Breach = Struct.new(:blame, :what, :shown, :complaint, :notes) do
      def self.of_type(blame, what, value, expected) = new(blame, what, Show.value(value), "is not #{expected}")

      def self.opposite(blame) = blame == :callee ? :caller : :callee

      def to_s = [what, shown, complaint].compact.join(" ")

      def to_error(subject)
        suffix = [" (blaming the #{blame})", *notes].join("\n  ")
        summary = "#{subject}: #{[what.chomp(":"), complaint].compact.join(" ")}#{suffix}"
        ContractError.new("#{subject}: #{self}#{suffix}", subject:, blame:, summary:)
      end
    end
  end
end
