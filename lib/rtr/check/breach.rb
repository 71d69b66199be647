# frozen_string_literal: true

module RTR
  module Check
    # A failed check, as a sentence: "the result", "60", "is not { r < 60 }". The values may be left out.
    #
    # The code is that of the refutation that it would be. The blame is :caller, :callee, or in a replay :input, for a
    # block that was made up for it. The notes are further lines of the message. `callable` is the noun for the block or
    # proc whose contract it is, and `wrong_class` says that something other than nil failed before any refinement.
    Breach = Struct.new(:code, :blame, :what, :shown, :complaint, :notes, :callable, :wrong_class) do
      def self.of_type(code, blame, what, value, (expected, refinement))
        new(code, blame, what, Show.value(value), "is not #{expected}").tap do |breach|
          breach.wrong_class = !refinement && !nil.equal?(value)
        end
      end

      def self.unfit(...) = new("unfit-arguments", ...)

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
