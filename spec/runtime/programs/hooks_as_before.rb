# frozen_string_literal: true

# The program's own hooks keep their callers, their visibility and their parameters, and ours stay in front.
require "rtr"
require_relative "../assertions"
extend Assertions

class Engine
  extend RTR::Annotate

  CALLERS = []

  def self.inherited(_child, note = nil) = CALLERS << (note || caller_locations.map(&:path).uniq)
  def self.method_added(_name) = CALLERS << caller_locations.map(&:path).uniq

  type '() -> Integer r { r > 0 }'
  def size = Part.new.size
end

class Part
  def size = 1
end

same 1, Engine.new.size
Class.new(Engine)
Engine.inherited(nil, :by_hand)
same [[__FILE__], [__FILE__], :by_hand], Engine::CALLERS

Part.singleton_class.prepend(late = Module.new)
Engine.new.size
late.define_method(:method_added) { |_name| nil }
RTR.configuration.on_refuted = ->(_) {}
Part.define_method(:size) { 0 }
same %i[callee refuted], [blame { Engine.new.size }, verdict("Engine#size")]
