# frozen_string_literal: true

# The verifier is loaded by the first file that names it, so that its first use may be in a trap handler.
require "tmpdir"
require_relative "../assertions"
extend Assertions

def verifier_loaded? = $LOADED_FEATURES.any?(%r{/rtr/verifier\.rb\z})

require "rtr"
name = "rtr".upcase
root = Object.const_get(name)
modules = [root, root::VM]
same false, verifier_loaded?
announced = modules.map(&:constants)

Dir.mktmpdir do |directory|
  File.write(path = "#{directory}/checked.rb", "def checked = #{name}.assert { true }")
  load path
end
seen = Queue.new
trap("USR1") { seen << checked }
Process.kill("USR1", Process.pid)
same nil, seen.pop

# Each constant is there to be named beforehand, but for those whose files are also required alone.
same([%i[PlainType Pool Solver], []], modules.zip(announced).map { |mod, known| (mod.constants - known).sort })
same([], modules.flat_map { |mod| mod.constants.select { |constant| mod.autoload?(constant) } })
