# frozen_string_literal: true

# What the programs assert with. They use no test framework, so that nothing but the gem is in the process.
module Assertions
  def same(want, got) = want == got || raise("expected #{want.inspect}, got #{got.inspect}")

  def check(truth, what) = truth || raise("not true: #{what}")

  def raised(kind)
    yield
  rescue kind => e
    e
  else
    raise "expected #{kind}, but nothing was raised"
  end

  def verdicts(subject) = RTR.results.select { |result| result.subject == subject }.map(&:verdict)

  def result(subject) = RTR.results.find { |result| result.subject == subject }

  def verdict(subject) = result(subject)&.verdict

  def blame
    yield
    :nobody
  rescue RTR::ContractError => e
    e.blame
  end
end
