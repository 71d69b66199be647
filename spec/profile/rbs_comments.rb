# The parts of a signature, and the lines that continue one.

class Notes
  # Prose above and between is passed over.
  # @rbs text: String -- what to say
  # @rbs times: Integer
  # @rbs *marks: Symbol
  # @rbs loud: bool
  # @rbs **extras: Float
  # @rbs &block: ? (String) -> void
  # @rbs return: String | nil
  def say(text, times = 1, *marks, loud: false, **extras, &block) = text * times

  # @rbs (Integer) -> Integer
  #    | (String) -> String
  def twice(value) = value + value

  # @rbs %a{pure}
  # @rbs () -> Integer -- a description
  #   that goes on
  def count = "many" # error

  # @rbs size: Integer
  def partly(size, anything) = size.upcase # error

  # @rbs return: void
  def close = 1

  # @rbs skip
  #: () -> String
  def skipped = 1

  #: %a{deprecated} %a(pure) (Integer)
  #| -> Integer
  def same(number) = number
end

notes = Notes.new
notes.say("a", 2, :b, loud: true, weight: 1.5) { _1.upcase }
notes.say("a")
notes.twice("a").upcase
notes.partly(1, :any)
notes.say(1) # error
notes.say("a", 1, "b") # error
notes.say("a", loud: 1) # error
notes.twice(:a) # error
notes.same("a") # error
