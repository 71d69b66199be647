# frozen_string_literal: true

require_relative "../fuzz/runtime"

module Differential
  # What every program's Box includes.
  module Runtime
    include Fuzz::Library

    Stop = Fuzz::Stop

    # An error that `rescue Stop` and `raises: [Stop]` both cover.
    class Halt < Stop; end

    # Defines a method whose source the engine cannot read.
    def self.opaque(owner, definition)
      kept = RubyVM.keep_script_lines
      RubyVM.keep_script_lines = false
      owner.class_eval(definition)
    ensure
      RubyVM.keep_script_lines = kept
    end
  end
end
