# frozen_string_literal: true

# A first call may come from a trap handler, a Fiber, another Ractor, or a file that a proof autoloads.
require "rtr"
require "tmpdir"
require_relative "../assertions"
extend Assertions

class Meter
  extend RTR::Annotate

  %i[trapped fibred loading distant].each do |name|
    type name, '(Integer x { x >= 0 }) -> Integer r { r > 0 }'
  end
  def trapped(x) = x + 1
  def fibred(x) = x + 2
  def loading(x) = x + 3
  def distant(x) = x + 4

  type '() -> Integer r { r == 3 }', verify: :late
  def late = Late::VALUE
end

seen = []
trap("USR1") { seen << [Meter.new.trapped(0), blame { Meter.new.trapped(-1) }] }
Process.kill("USR1", Process.pid)
sleep 0.01 while seen.empty?
same [[1, :caller]], seen
same :proved, verdict("Meter#trapped")

same 2, Enumerator.new { |out| out << Meter.new.fibred(0) }.next
same :proved, verdict("Meter#fibred")

Dir.mktmpdir do |directory|
  File.write(path = File.join(directory, "late.rb"), "module Late; VALUE = Meter.new.loading(0); end")
  autoload :Late, path
  same [:proved], RTR.verify(:late).map(&:verdict)
  same 3, Meter.new.late
end
same [:proved, nil], [verdict("Meter#late"), verdict("Meter#loading")]

Warning[:experimental] = false
ractor = Ractor.new { [Meter.new.distant(0), Meter.new.fibred(0), Class.new { def defined_here = 5 }.new.defined_here] }
same [4, 2, 5], ractor.respond_to?(:value) ? ractor.value : ractor.take
