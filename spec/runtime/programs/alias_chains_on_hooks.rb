# frozen_string_literal: true

# A library may chain onto any hook after the first annotation, by an alias or a Method object, again and again.
require "rtr"
require_relative "../assertions"
extend Assertions

HEARD = Hash.new(0)

class Base
  extend RTR::Annotate

  def self.inherited(_child) = HEARD[:own] += 1

  type '(Integer x) -> Integer'
  def step(x) = x + size
  def size = 1
end
same 2, Base.new.step(1)

def chain(owner, name, round)
  if round.odd?
    owner.alias_method :"#{name}_#{round}", name
    owner.define_method(name) { |it| (HEARD[name] += 1) && __send__(:"#{name}_#{round}", it) }
  else
    earlier = owner.instance_method(name)
    owner.define_method(name) { |it| (HEARD[name] += 1) && earlier.bind_call(self, it) }
  end
end

of_classes = %i[inherited method_added method_removed singleton_method_added]
(1..3).each do |round|
  %i[append_features prepend_features extend_object remove_const].each { |name| chain(Module, name, round) }
  of_classes.each { |name| chain(Base.singleton_class, name, round) }
end

HEARD.clear
Class.new(Base).include(Module.new).prepend(Module.new).extend(Module.new)
Base.define_method(:spare) { nil }
Base.remove_method(:spare)
Base.define_singleton_method(:spare) { nil }
Base.const_set(:SPARE, 1) && Base.send(:remove_const, :SPARE)
same({ own: 1 }, HEARD.reject { |_, count| count == 3 })
same 9, HEARD.size

chain(Base, :singleton_method_added, 1)
chain(Object.singleton_class, :inherited, 1)
Class.new.new
def (Base.new).spare = nil

# We still hear, too.
RTR.configuration.on_refuted = ->(_) {}
Base.define_method(:size) { 0.5 }
same %i[callee refuted], [blame { Base.new.step(1) }, verdict("Base#step")]
