# frozen_string_literal: true

# All that an annotated program needs. It is loaded as a whole, because a first call may come from a trap handler, where
# nothing can be required. Collecting once afterwards costs less than the three collections that would happen meanwhile.
begin
  collector_was_off = GC.disable
  %w[clock constant_path descendants scope bytecode listing sources stubs].each { |name| require_relative "vm/#{name}" }
  %w[vocabulary baseline check guard registry annotate model typed world sandbox replay solver secrets proposals prover
     batch].each { |name| require_relative name }
ensure
  GC.enable unless collector_was_off
end

RTR::Typed.provide_models
