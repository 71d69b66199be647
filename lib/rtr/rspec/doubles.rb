# frozen_string_literal: true

module RTR
  module RSpec
    # A verifying double fits whatever the thing that it doubles would fit. A plain `double` fits no class.
    module Doubles
      def self.fit?(value, mod)
        return false unless defined?(::RSpec::Mocks::VerifyingDouble) && ::RSpec::Mocks::VerifyingDouble === value

        doubled = Native.slot(value, :@doubled_module).target
        return VM::Reflect.instance?(doubled, mod) unless ::RSpec::Mocks::InstanceVerifyingDouble === value

        Module === doubled && VM::Reflect.below?(doubled, mod)
      end
    end
  end
end
