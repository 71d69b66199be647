# Calls that fail whenever they are reached, on branches that seldom run.
class Till
  class Overdrawn < StandardError; end

  COINS = [1, 2, 5].freeze

  def initialize
    @cents = 0
    @notes = []
  end

  # bug: Till#deposit ArgumentError
  def deposit(cents)
    note("large deposit", cents) if cents > 1_000_000
    @cents += cents
  end

  # raises: Till#withdraw Till::Overdrawn
  def withdraw(cents)
    raise Overdrawn, "short by #{cents - @cents}" if cents > @cents

    @cents -= cents
  end

  # bug: Till#close NoMethodError
  def close(mode)
    @notes.clera if mode == :audit
    @cents
  end

  # bug: Till#banner TypeError
  def banner(verbose) = verbose ? "notes: " + @notes.size : "till"

  # The misspelt call cannot be reached.
  # safe: Till#note_count
  def note_count
    count = @notes.size
    count < 0 ? @notes.lenght : count
  end

  # raises: Till#coin RuntimeError
  def coin(value) = COINS.include?(value) ? value : raise("no such coin")

  private

  def note(text) = @notes << text
end
