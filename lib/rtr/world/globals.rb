# frozen_string_literal: true

module RTR
  class World
    # Tells plain global variables from those with hooks, traces or other names. Ruby does not say, so a sandbox tries.
    module Globals
      SECONDS = 2
      # To read it opens the next file of ARGF.
      UNREADABLE = %i[$FILENAME].freeze
      private_constant :SECONDS, :UNREADABLE

      @plain = {}

      class << self
        # Whether it takes any value and gives that back, and nothing else happens.
        def plain?(name)
          # An alias adds a name.
          key = [name, global_variables.size]
          @plain[key] = Sandbox.run(seconds: SECONDS) { try(name) }.value if @plain[key].nil?
          @plain[key]
        end

        private

        def try(name)
          marker = Object.new
          events_of_writing(name, marker) == events_of_writing(:$rtr_untraced, nil) &&
            (global_variables - UNREADABLE).select { |other| marker.equal?(read(other)) } == [name]
        rescue StandardError
          false
        end

        def events_of_writing(name, value)
          write = compile("->(value) { #{name} = value }")
          events = 0
          TracePoint.new(:call, :b_call, :c_call, :line) { events += 1 }.enable { write.call(value) }
          events
        end

        def read(name)
          compile(name.name)
        rescue StandardError, SyntaxError
          nil
        end

        def compile(text) = VM::Scope.new([]).evaluate(text, __FILE__, __LINE__)
      end
    end
  end
end
