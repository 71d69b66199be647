# frozen_string_literal: true

# A reloaded class is verified afresh from the text that was loaded, and the old one is collected.
require "rtr"
require "tmpdir"
require_relative "../assertions"
extend Assertions

def source(step) = <<~RUBY
  class Reloaded
    extend RTR::Annotate
    var_type :@count, 'Integer'
    def initialize = @count = 0

    type '(Integer x { x >= 0 }) -> Integer r { r >= 0 }'
    def step(x) = x + #{step}
  end
RUBY

class Permanent
  extend RTR::Annotate
  type '(Reloaded) -> Integer'
  def use(other) = other.step(1)
end

RTR.configure { |c| c.on_refuted = ->(_) {} }
classes = ObjectSpace::WeakMap.new

Dir.mktmpdir do |directory|
  path = File.join(directory, "reloaded.rb")
  20.times do |round|
    step = round.even? ? 1 : -1
    Object.send(:remove_const, :Reloaded) if round.positive?
    File.write(path, source(step))
    load path
    classes[round] = Reloaded

    same 1 + step, Permanent.new.use(Reloaded.new)
    same step == 1 ? :proved : :refuted, verdict("Reloaded#step")
  end

  # The file is mended after it is loaded, which mends nothing.
  Object.send(:remove_const, :Reloaded)
  load path
  File.write(path, source(1))
  same :callee, (blame { Reloaded.new.step(0) })
  same true, %i[refuted unknown].include?(verdict("Reloaded#step"))
end

same ["Permanent#use", "Reloaded#step"], RTR::Batch.subjects.map(&:label).sort
# The VM's own cache of calls holds recent classes until others take their place.
10_000.times { Class.new.new }
3.times { GC.start }
# The collector is conservative, so a few may be kept by chance.
same true, classes.values.size <= 5
