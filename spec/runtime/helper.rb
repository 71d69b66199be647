# frozen_string_literal: true

require "rtr"

# For the specs that use the gem in this process.
module RuntimeHelper
  # Evaluates source in a new module with a name, as if it were a file in that namespace.
  def program(source)
    stub_const("Sample", Module.new)
    Sample.module_eval(source, "sample.rb", 10)
    Sample
  end

  def blame
    yield
    :nobody
  rescue RTR::ContractError => e
    e.blame
  end

  def subject_for(owner, name) = RTR::Ledger.find(owner)[name]
end

RSpec.shared_context "with the runtime" do
  include RuntimeHelper

  around do |example|
    names = %i[verify checks on_refuted on_violation inert]
    settings = names.to_h { |name| [name, RTR.configuration.public_send(name).dup] }
    example.run
  ensure
    settings.each { |name, value| RTR.configuration.public_send(:"#{name}=", value) }
  end
end
