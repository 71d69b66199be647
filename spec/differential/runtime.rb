# frozen_string_literal: true

require "digest"
require "json"
require "stringio"
require "strscan"
require_relative "../fuzz/runtime"

module Differential
  # What every program's Box includes.
  module Runtime
    include Fuzz::Library

    Stop = Fuzz::Stop

    # An error that `rescue Stop` and `raises: [Stop]` both cover.
    class Halt < Stop; end

    # Defines a method whose source the engine cannot read, as compiled code keeps none.
    def self.opaque(owner, definition)
      *outer, name = owner.name.split("::")
      text = [*outer.map { |part| "module #{part}" }, "class #{name}", definition, *["end"] * (outer.size + 1)]
      RubyVM::InstructionSequence.load_from_binary(RubyVM::InstructionSequence.compile(text.join("\n")).to_binary).eval
    end
  end
end
