# frozen_string_literal: true

require_relative "source"

module Differential
  # A contract for the subject that a real run has broken, and a program whose other annotations that run has kept.
  #
  # `pins` is its precondition. `about` names the part that was broken, as the engine does. `denied` lists the facts
  # that its result's refinement says are not all true. `rescued` is an error that the subject is made to rescue.
  # `lies` is true if a verified callee's signature misleads too, which the engine must find as it proves that callee.
  Claim = Struct.new(:program, :pins, :about, :denied, :rescued, :frame, :raises, :lies, keyword_init: true) do
    include Copying

    def source = Source.new(program).annotated(self)
  end
end
