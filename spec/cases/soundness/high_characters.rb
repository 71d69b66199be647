require "rtr"

# Unicode has more characters than the solver's strings do.
class Characters
  extend RTR::Annotate

  # never proved: Characters#code  by: Characters.new.code("\u{E0067}")
  type '(String s { s.size == 1 }) -> Integer r { r < 0x30000 }'
  def code(s) = s.ord
end
