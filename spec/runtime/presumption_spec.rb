# frozen_string_literal: true

require_relative "helper"

RSpec.describe "an answer that an earlier proof was given" do
  include_context "with the runtime"

  before do
    program <<~RUBY
      class Till
        def fee = 1
      end

      class Shop
        extend RTR::Annotate
        type '(Till) -> Integer r { r == 1 }'
        def first(till) = till.fee
        type '(Till) -> Integer r { r == 1 }'
        def second(till) = till.fee
        type '(Till) -> Integer r { r == 1 }'
        def third(till) = till.fee
      end
    RUBY
  end

  def verdict(name) = subject_for(Sample::Shop, name).verification.prove.verdict

  it "is logged again, so that a later change voids the later proof too" do
    expect(%i[first second third].map { verdict(_1) }).to all(eq(:proved))
    Sample::Till.remove_method(:fee)
    expect(subject_for(Sample::Shop, :third).verification.standing).to be_nil
  end

  it "is not relied on after a change that no hook reports" do
    expect(%i[first second].map { verdict(_1) }).to all(eq(:proved))
    expect { Sample::Till.send(:private, :fee) }.not_to change(RTR::VM::Dependents, :clock)
    expect(verdict(:third)).to eq(:refuted)
  end
end
