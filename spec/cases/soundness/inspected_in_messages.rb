require "rtr"

# Ruby inspects the culprit of some errors, which may have effects.

class Record
  attr_writer :n

  def inspect = File.write(File::NULL, "").then { "record" }
end

class Messages
  extend RTR::Annotate

  # fails: Messages#frozen  by: Messages.new.frozen
  type '() -> %any'
  def frozen = Record.new.freeze.n = 1

  # fails: Messages#unmatched  by: Messages.new.unmatched
  type '() -> %any'
  def unmatched
    case Record.new
    in Integer then 1
    end
  end
end
