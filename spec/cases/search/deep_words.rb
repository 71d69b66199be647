require "rtr"

# The word that breaks it is compared only with a piece of the input, in a callee.
class Directives
  extend RTR::Annotate

  # fails: Directives#run  by: Directives.new.run("set:maximum")
  type '(String) -> Integer r { r > 0 }'
  def run(line)
    return eval("1") unless (word = line[/\Aset:(\w+)\z/, 1])

    1 + argument(word)
  end

  private

  def argument(word) = word == "maximum" ? nil : word.size
end
