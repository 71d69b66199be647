# frozen_string_literal: true

require_relative "vm/reflect"
require_relative "vm/clock"
require_relative "vm/constant_path"
require_relative "vm/ids"
require_relative "vm/descendants"
require_relative "vm/scope"
require_relative "vm/bytecode"
require_relative "vm/listing"
require_relative "vm/sources"
require_relative "vm/dependents"
require_relative "vm/stubs"
require_relative "vm/hooks"

module RTR
  # Reading the running program, and hearing when it changes.
  module VM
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
