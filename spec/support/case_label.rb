# frozen_string_literal: true

require_relative "other_rubies"

# A comment in a case file that says what the verdict on one subject must be.
#
#   # holds: Clock#tick                               proved
#   # holds: Log#size  assuming today's value         proved, with that text in an assumption
#   # holds: Clock#tick  twin: + 1 ~> + 2             proved, and refuted once the code below is edited so
#   # fails: Clock#back  by: Clock.new.back(0)        refuted, and confirmed by a real run
#   # fails: Log#clear  by: Log.new.clear  (effects)  refuted, though the sandbox may stop its run
#   # fails modularly: Bank#pay                       refuted
#   # bounded: Series#sum                             bounded
#   # unknown: Shell#list  because backtick command   unknown, with that text in the reason
#   # not yet proved: A#b, # not yet refuted: A#b     undecided. It is a known gap, and the test fails once it closes
#   # never proved: A#b, # never refuted: A#b         any verdict but that one, which would be a wrong answer
class CaseLabel
  VERDICTS = {
    "holds" => %w[proved],
    "fails" => %w[refuted],
    "fails modularly" => %w[refuted],
    "bounded" => %w[bounded],
    "unknown" => %w[unknown],
    "not yet proved" => %w[bounded unknown],
    "not yet refuted" => %w[bounded unknown],
    "never proved" => %w[refuted bounded unknown],
    "never refuted" => %w[proved bounded unknown]
  }.freeze
  # For each kind of gap, the verdict that closes it and the label that it then needs.
  CLOSED = { ["not yet proved", "proved"] => "holds", ["not yet refuted", "refuted"] => "fails" }.freeze
  PATTERN = /\A\s*# (?<kind>#{Regexp.union(VERDICTS.keys)}): +(?<subject>\S+)(?<remark>.*)/

  def self.read(file)
    File.readlines(file, chomp: true, encoding: "UTF-8").each_with_index.filter_map do |text, index|
      PATTERN.match(text) { |match| new(index + 1, *match.captures) }
    end
  end

  # The file, with the edit of each label that has a twin. It can be loaded from any directory.
  def self.twins(file)
    lines = File.readlines(file, encoding: "UTF-8")
    read(file).each { |label| label.break_in(lines) }
    lines.join.gsub(/^require_relative "(.*)"/) { "require #{beside(file, Regexp.last_match(1)).dump}" }
  end

  def self.beside(file, path) = File.expand_path(path, File.dirname(file))

  attr_reader :subject

  def initialize(line, kind, subject, remark)
    @line = line
    @kind = kind
    @subject = subject
    @remark = remark.strip
  end

  def twin = @remark.match(/(?:\A|  )twin: (.+) ~> (.+)/)&.captures

  # Annotations are passed over, so that the claim stays as it is.
  def break_in(lines)
    from, to = twin
    return unless from

    line = lines.drop(@line).find { |text| text.include?(from) && !text.match?(/\A\s*(#|type )/) }
    line ? line.sub!(from) { to } : raise("line #{@line}: there is no #{from} below")
  end

  # How the result departs from the label, or nil.
  def complaint(result)
    problem = failed_audit(result) ||
              wrong_verdict(result) || wrong_confirmation(result) || wrong_reason(result) || unlisted(result)
    "line #{@line}: #{subject} #{problem}: #{result.slice("reason", "counterexample").compact}" if problem
  end

  private

  # A premise that a real input breaks is one that the engine should not have taken.
  def failed_audit(result)
    (result["bug"] || result["help"].to_s[/\Ait had been proved .*an input .*/])&.then { "failed its audit (#{_1})" }
  end

  def wrong_verdict(result)
    verdict = result["verdict"]
    return if VERDICTS.fetch(@kind).include?(verdict)

    label = CLOSED[[@kind, verdict]]
    return "is labelled `#{@kind}` but is #{verdict}" unless label

    # The gaps are those of one version of Ruby.
    "is now #{verdict}, so its gap has closed: label it `#{label}`" unless OtherRubies.running?
  end

  def wrong_confirmation(result)
    return if @kind != "fails" || @remark.end_with?("(effects)")

    "is refuted but not confirmed" unless result.dig("counterexample", "confirmed")
  end

  def unlisted(result)
    text = @remark[/\Aassuming +(.+?)(?:  twin:|\z)/, 1]
    "lists no assumption with #{text.inspect}" if text && result["assumptions"].none? { _1.include?(text) }
  end

  def wrong_reason(result)
    text = @remark[/\Abecause:? +(.+)/, 1]
    "has a reason without #{text.inspect}" if text && !result["reason"].to_s.include?(text)
  end
end
