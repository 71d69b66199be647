# frozen_string_literal: true

# Objects that were extended and then collected are not looked at again.
require "rtr"
require_relative "../assertions"
extend Assertions

def proved_object
  Class.new do
    extend RTR::Annotate
    type '() -> Integer'
    def outer = inner
    def inner = 1
  end.new.tap(&:outer)
end

results = Array.new(200) { proved_object.extend(Module.new { def inner = 2 }).outer }
same [2], results.uniq
