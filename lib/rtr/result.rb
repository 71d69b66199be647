# frozen_string_literal: true

module RTR
  # An input that breaks a method. `inputs` maps each name to its value as text; `ruby` makes the call.
  Counterexample = Struct.new(:inputs, :ruby, :confirmed, keyword_init: true) do
    alias_method :confirmed?, :confirmed

    def to_s = ruby
  end

  # What the verifier concluded about one subject.
  #
  # Each of `marks` is `{ label:, place: { file:, line:, text:, from:, to: } }`: the code at fault, then the condition.
  Result = Struct.new(
    :subject, :verdict, :file, :line, :ms, :reason, :hint, :assumptions, :marks, :counterexample, :dump, :cached,
    keyword_init: true
  ) do
    def self.from_report(report, **facts)
      example = report[:counterexample]
      new(**report.slice(:reason, :hint, :dump), **facts,
          verdict: report[:verdict].to_sym, assumptions: report[:assumptions] || [], marks: report[:marks] || [],
          counterexample: example && Counterexample.new(**example, inputs: example[:inputs].to_h))
    end

    def proved? = verdict == :proved

    def refuted? = verdict == :refuted

    def to_h = super.merge(counterexample: counterexample&.to_h)

    def to_s
      heading = ["#{file}:#{line}", "#{subject} is #{verdict}", reason].compact.join(": ")
      counterexample ? "#{heading}\n  reproduce: #{counterexample}" : heading
    end
  end
end
