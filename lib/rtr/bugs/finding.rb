# frozen_string_literal: true

module RTR
  module Bugs
    # One cause of one error.
    #
    # `basis` is a key of BASES. `ruby` reproduces it, and `trace` has each file and line on the way there.
    # One that has an `excuse` is misuse, and is shown only on request.
    Finding = Struct.new(:file, :line, :exception, :message, :basis, :ruby, :confirmed, :excuse, :trace, :request,
                         keyword_init: true) do
      def cause = [file, line]

      def rank = [excuse ? 1 : 0, BASES.keys.index(basis), confirmed ? 0 : 1, file, line, ruby.to_s.size, ruby.to_s]

      def explanation = excuse ? "perhaps only misuse: #{excuse}" : [BASES.fetch(basis), *request].join(": ")
    end

    # How a finding is known, from the surest sign that the program can get there.
    BASES = { request: "a request can cause this",
              tests: "a call that the tests make, slightly changed, causes this",
              inference: "following the method's code led to this input",
              guess: "a public method was called with made-up arguments, of classes that it accepts",
              types: "the types that reach this line cannot work" }.freeze
  end
end
