# frozen_string_literal: true

require_relative "helper"

RSpec.describe "a slip in an annotation" do
  include_context "with the runtime"

  def instance(body) = program("class A; extend RTR::Annotate\n#{body}\nend")::A.new

  {
    "a result" => "type '(Integer x) -> Integer res { rse > x }'",
    "an argument" => "type '(Integer res { rse > 0 }) -> Integer'",
    "a block's type" => "type '(Integer) ?{ (Integer res { rse > 0 }) -> nil } -> Integer'",
    "an `old`" => "type '(Integer res) -> Integer r { r > old(rse) }'",
    "a `post`" => "post { |res| rse > 0 }; type '(Integer) -> Integer'",
    "a var_type" => "var_type :@a, 'Integer res { rse > 0 }'; type '(Integer) -> Integer'",
    "an alias" => "RTR.type_alias '%spec_slip', 'Integer res { rse > 0 }'; type '(%spec_slip) -> Integer'",
    "a class with method_missing" =>
      "def method_missing(*) = super; type '(Integer) -> Integer res { rse > 0 }', verify: false"
  }.each do |place, annotation|
    it "names a misspelt binder in #{place}, and the nearest one" do
      expect { instance("#{annotation}; def go(x) = x + 1").go(1) }
        .to raise_error(RTR::AnnotationError, /sample.rb:11: .*`rse` is not a binder.*Did you mean `res`/)
    end
  end

  it "says that a parameter's name is no binder" do
    expect { instance("type '(Integer) -> Integer r { r > x }'; def go(x) = x + 1").go(1) }
      .to raise_error(RTR::AnnotationError, /only by its binder/)
  end

  it "names an unknown constant in a refinement" do
    expect { instance("MOST = 9; type '(Integer x { x < MOTS }) -> Integer'; def go(x) = x").go(1) }
      .to raise_error(RTR::AnnotationError, /unknown constant MOTS/)
  end

  {
    "a call with arguments" => "type '(Integer) -> Integer r { spec_positive(r) }'; def go(x) = x",
    "a method of the value" => "type '(Integer) -> Integer r { r.spec_positive? }'; def go(x) = x",
    "an assertion" => "type '(Integer) -> Integer'; def go(x) = RTR.assert { spec_positive > 0 } || x",
    "a class with method_missing" =>
      "def method_missing(*) = super; type '(Integer) -> Integer r { spec_positive }'; def go(x) = x"
  }.each do |place, body|
    it "is found by running it, in #{place}" do
      instance(body)
      expect { subject_for(Sample::A, :go).verify }.to raise_error(RTR::AnnotationError, /sample.rb:11.*spec_positive/)
    end
  end

  it "is not found in a method that the object is given later" do
    object = instance(<<~RUBY)
      module Limits; def spec_most = 5; end
      def initialize = extend(Limits)
      type '(Integer x { x < spec_most }) -> Integer'; def go(x) = x
    RUBY
    expect([1, 9].map { |x| blame { object.go(x) } }).to eq(%i[nobody caller])
  end

  it "is not found in a method that only a subclass or method_missing has" do
    instance(<<~RUBY)
      type '(Integer x { x < most }) -> Integer', verify: false; def go(x) = x
      class B < A; def most = 5; end
      class C; extend RTR::Annotate; def method_missing(*) = 5; type '(Integer x { x < most }) -> %any'; def go(x) = x; end
    RUBY
    expect([Sample::A::B, Sample::A::C].map { |klass| [1, 9].map { |x| blame { klass.new.go(x) } } })
      .to all(eq(%i[nobody caller]))
  end

  context "when violations are only logged" do
    before { RTR.configuration.on_violation = :warn }

    it "is logged once, and the method runs" do
      object = instance("type '(Interger) -> Integer'; def go(x) = x")
      expect { expect([object.go(1), object.go(2)]).to eq([1, 2]) }
        .to output(/\Artr: sample.rb:11: .*unknown type Interger.*unchecked\)\n\z/).to_stderr
    end

    it "logs no key of a keyword argument, which is data" do
      object = instance("type '(**Integer) -> nil', verify: false; def go(**) = nil")
      expect { object.go("ada@example.org": nil) }
        .to output("rtr: Sample::A#go: a keyword argument is not Integer (blaming the caller)\n").to_stderr
    end
  end
end
