# frozen_string_literal: true

require_relative "helper"

RSpec.describe "a verdict that read a setting" do
  include_context "with the runtime"

  let(:reports) { [] }

  before { RTR.configuration.on_refuted = ->(result) { reports << result } }

  def pager(setup, divisor)
    method = "type '(Integer) -> Integer'; def go(n) = n / #{divisor}"
    program("class A; extend RTR::Annotate; #{setup}; #{method}; end")::A.new
  end

  def verdict = RTR.results.find { |result| result.subject == "Sample::A#go" }.verdict

  {
    "a class's variable" => ["@size = 2; singleton_class.attr_accessor :size", "A.size", "A.size = 0"],
    "a global" => ["$spec_size = 2", "$spec_size", "$spec_size = 0"],
    "a class variable" => ["@@size = 2", "@@size", "A.class_variable_set(:@@size, 0)"],
    "a thread's variable" => ["Thread.current[:size] = 2", "Thread.current[:size]", "Thread.current[:size] = 0"],
    "a Hash in a constant" => ["SIZES = { page: 2 }", "SIZES[:page]", "A::SIZES[:page] = 0"]
  }.each do |setting, (setup, divisor, change)|
    it "is void once #{setting} changes, and is reached again at the next call" do
      object = pager(setup, divisor)
      expect([object.go(4), object.go(4), verdict]).to eq([2, 2, :proved])

      Sample.module_eval(change)
      expect(verdict).to eq(:unknown)
      expect { object.go(4) }.to raise_error(ZeroDivisionError)
      expect([verdict, reports.size]).to eq([:refuted, 1])
    end
  end

  context "when it is a class's" do
    let!(:object) { pager("singleton_class.attr_accessor :size", "A.size") }

    it "stops refusing calls once it is mended" do
      RTR.configuration.on_refuted = :raise
      expect { object.go(4) }.to raise_error(RTR::VerificationError)
      Sample::A.size = 2
      expect([object.go(4), verdict]).to eq([2, :proved])
    end

    it "is not verified again for ever, if it keeps changing" do
      allow(RTR::Prover).to receive(:prove).and_call_original
      expect((1..20).map { |size| object.go(Sample::A.size = size) }).to all(eq(1))
      expect(RTR::Prover).to have_received(:prove).exactly(4).times
      expect([verdict, subject_for(Sample::A, :go).verify.verdict]).to eq(%i[unknown proved])
    end
  end
end
