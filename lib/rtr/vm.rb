# frozen_string_literal: true

require_relative "vm/reflect"
require_relative "vm/ids"
require_relative "vm/descendants"
require_relative "vm/scope"
require_relative "vm/bytecode"
require_relative "vm/sources"
require_relative "vm/dependents"
require_relative "vm/stubs"
require_relative "vm/hooks"

module RTR
  # Reading the running program, and hearing when it changes.
  module VM
    # Our tables belong to the main Ractor; in any other, hooks and guards stand aside.
    def self.main_ractor? = Ractor.current.equal?(Ractor.main)
  end
end
