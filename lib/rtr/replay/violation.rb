# frozen_string_literal: true

module RTR
  class Replay
    # What a real run broke: its `code`, and its `reason` in words.
    #
    # `exception` names the class of an error that escaped. `evidence` is what the program had to say: that error's
    # message, or the value that was refused. `breach` is the failed check, and `subject` is whose it is, unless it is
    # one that the trial made itself.
    Violation = Struct.new(:code, :reason, :exception, :evidence, :breach, :subject, keyword_init: true) do
      def self.of_breach(breach, subject = nil)
        reason = subject ? breach.to_error(subject).message : breach.to_s
        new(code: breach.code, reason:, evidence: breach.shown, breach:, subject:)
      end

      # What two have in common if they are the same but for their values.
      def kind = [code, exception, subject, breach&.what, breach&.complaint]

      def wrong_class? = breach&.wrong_class || false

      # Whether the proc that the subject returned was given arguments that do not fit.
      def misused_proc_of?(label) = subject == label && breach.callable == "proc" && breach.blame == :caller

      # Its part of a report.
      def facts = { code:, reason:, exception: }
    end
  end
end
