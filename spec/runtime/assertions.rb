# frozen_string_literal: true

# What the programs assert with. They use no test framework, so that nothing but the gem is in the process.
module Assertions
  def same(want, got) = want == got || raise("expected #{want.inspect}, got #{got.inspect}")

  def result(subject) = RTR.results.find { |result| result.subject == subject }

  def verdict(subject) = result(subject)&.verdict

  def blame
    yield
    :nobody
  rescue RTR::ContractError => e
    e.blame
  end
end
