# frozen_string_literal: true

require_relative "vm/reflect"
require_relative "vm/ids"
require_relative "vm/dependents"
require_relative "vm/hooks"
require_relative "vm/scripts"

module RTR
  # Reading the running program, and hearing when it changes.
  module VM
    %i[Bytecode Clock CompiledText ConstantPath Descendants Listing Scope Sources Stubs]
      .each { |name| autoload name, File.expand_path("verifier", __dir__) }

    # Our tables belong to the main Ractor; in any other, hooks and guards stand aside.
    def self.main_ractor? = Ractor.current.equal?(Ractor.main)

    # Sets a variable of this Fiber for the length of the block.
    def self.with_fiber_local(key, value)
      outer = Thread.current[key]
      Thread.current[key] = value
      yield
    ensure
      Thread.current[key] = outer
    end
  end
end
