# frozen_string_literal: true

require "stringio"
require_relative "../../lib/rtr/cli"
require_relative "../../lib/rtr/cli/standard"
require_relative "../../lib/rtr/cli/paths"
require_relative "../../lib/rtr/cli/text_report"
require_relative "../../lib/rtr/errors"
require_relative "../../lib/rtr/baseline"
require_relative "../../lib/rtr/result"

RSpec.describe RTR::CLI::TextReport do
  def result(verdict, **facts)
    RTR::Result.new(subject: "Clock#tick", verdict:, file: "/app/clock.rb", line: 5, ms: 1.25, assumptions: [],
                    marks: [], **facts)
  end

  def mark(line, text, part, label, file: "/app/clock.rb")
    from = text.b.index(part.b)
    { label:, place: { file:, line:, text:, from:, to: from + part.bytesize } }
  end

  def render(*results)
    out = StringIO.new
    standard = RTR::CLI::Standard.new(RTR::Baseline.new, strict: false)
    report = described_class.new(out, RTR::CLI::Paths.new("/app"), standard)
    results.each { |result| report.add(result) }
    report.finish(results)
    out.string
  end

  it "gives each premise once, after the results" do
    frozen = "an input is not frozen"
    text = render(result(:proved, assumptions: ["floats are reals", frozen], premises: [frozen]),
                  result(:proved, assumptions: ["a lock is free", frozen], premises: ["a lock is free", frozen]))
    expect(text.lines.map(&:strip)).to eq(
      ["proved Clock#tick (1.2 ms)", "assuming floats are reals", "proved Clock#tick (1.2 ms)", "",
       "assuming an input is not frozen (2 results)", "a lock is free (1 result)", "", "2 proved in 2.5 ms"]
    )
  end

  it "gives a proof a line, and anything else a paragraph" do
    marks = [mark(5, "  def tick(x, y) = x + y", "x + y", "gives 60"),
             mark(4, "() -> A r { r < 60 }", "r < 60", "false")]
    counterexample = RTR::Counterexample.new(inputs: { "x" => "59", "y" => "1" }, ruby: "tick(59, 1)", confirmed: true)
    text = render(result(:proved), result(:proved, assumptions: ["@a is an Integer", "floats are reals"]),
                  result(:refuted, reason: "the result is 60", marks:, counterexample:),
                  result(:unknown, reason: "a call to `now`", help: "annotate `now`"))
    expect(text).to eq(<<~TEXT)
         proved Clock#tick (1.2 ms)
         proved Clock#tick (1.2 ms)
       assuming @a is an Integer
                floats are reals

        refuted Clock#tick: the result is 60
              --> clock.rb:5
              5 | def tick(x, y) = x + y
                |                  ^^^^^ gives 60
              4 | () -> A r { r < 60 }
                |             ------ false
          input x = 59
                y = 1
      reproduce tick(59, 1)  # confirmed by running it

        unknown Clock#tick: a call to `now`
              --> clock.rb:5
           help annotate `now`

      2 proved, 1 refuted, 1 unknown in 5.0 ms
    TEXT
  end

  it "keeps the underline beneath its text after tabs and wide characters" do
    text = render(result(:unknown, marks: [mark(1, "\té =\t時計 + 分", "分", "here")]))
    expect(text).to include("| é = 時計 + 分\n", "|            ^^ here\n")
  end

  it "cuts a long line down to what is around the mark" do
    text = render(result(:unknown, marks: [mark(1, "#{"a" * 500} x #{"b" * 500}", "x", "here")]))
    expect(text).to include("| ...#{"a" * 59} x #{"b" * 59}...\n", "| #{" " * 63}^ here\n")
  end

  it "shows an annotation within its line of the file" do
    marks = [mark(__LINE__, "a piece of this line", "piece", "here", file: __FILE__)]
    text = render(result(:unknown, marks:))
    expect(text).to include("| marks = [mark(__LINE__, \"a piece", "| #{" " * 27}^^^^^ here")
  end
end
