# frozen_string_literal: true

require_relative "primitives"
require_relative "literal"
require_relative "failures"

module RTR
  class Model
    # Stand-ins that are written as Ruby files. Each is a function whose first parameter is the real method's receiver.
    #
    # They are given to the engine as models, so that it never passes over one as it may over another gem's code.
    module StandIns
      @directories = [File.join(__dir__, "primitives.rb")]
      @calls = {}

      class << self
        # Loads the stand-ins under a directory.
        def load(directory)
          @directories << File.join(directory, "")
          Dir.glob("*.rb", base: directory).each { |name| require File.join(directory, name) }
        end

        # A model that calls the function with the receiver, then with `bound`, which is Ruby, then with its arguments.
        def call(mod, name, *bound, assumptions: [])
          parameters = forwarded(mod.method(name), bound.size + 1)
          glue("::#{mod.name}.#{name}(#{["self", *bound, *parameters].join(", ")})", parameters, assumptions:)
        end

        # A model whose body is generated: a fact about one class, or a sequence of calls of stand-ins.
        def glue(body, parameters = [], assumptions: [])
          @calls[[body, parameters, assumptions]] ||=
            Model.new("def stand_in(#{parameters.join(", ")})\n#{body}\nend", assumptions:)
        end

        def for(method)
          return unless method.source_location&.first&.start_with?(*@directories)

          function = Primitives::FUNCTIONS[method.original_name] if method.owner.equal?(Primitives)
          return Model.builtin("Kernel#__#{function}") if function
          return unless Native.method_kind(method) == :def

          Fixed.new({ kind: :model, code: World::Code.of_method(method), assumptions: [] })
        end

        private

        # Most take only required parameters, and those cost a proof the least to pass on.
        def forwarded(function, bound)
          kinds = function.parameters.drop(bound).map(&:first)
          kinds << :block if VM::Bytecode.of(function.unbind).may_use_block?
          plain = kinds.intersect?(%i[opt rest]) ? ["*all"] : Array.new(kinds.count(:req)) { |index| "given#{index}" }
          [*plain, *("**options" if kinds.intersect?(%i[key keyreq keyrest])), *("&block" if kinds.include?(:block))]
        end
      end
    end
  end
end
