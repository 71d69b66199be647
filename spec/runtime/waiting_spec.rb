# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "a wait for a verdict" do
  let(:project) { Project.new }

  after { project.remove }

  # A clock that jumps stands in for slow work.
  it "says what is being verified once it has lasted a second, and then only now and again" do
    project.write("a.rb" => <<~RUBY)
      require "rtr"
      $stderr = $stdout
      now = 0
      RTR::VM::Clock.define_singleton_method(:seconds) { now }
      subject = Struct.new(:label)
      RTR::Waiting.during do
        { 0.5 => "early", 1.5 => "due", 3 => "soon after", 20 => "much later" }.each do |time, label|
          now = time
          RTR::Waiting.working_on(subject.new(label))
        end
      end
      now = 100
      RTR::Waiting.working_on(subject.new("outside"))
    RUBY

    expect(project.ruby("-W0", "a.rb").out).to eq("rtr: verifying due...\nrtr: verifying much later...\n")
  end

  it "is given up at a first call, which then runs checked, and leaves the job to the command" do
    project.write("a.rb" => <<~RUBY)
      require "rtr"
      class Cubes
        extend RTR::Annotate
        type "(Integer a { a > 0 }, Integer b { b > 0 }, Integer c { c > 0 }) -> true"
        def apart?(a, b, c) = a**3 + b**3 != c**3
      end
    RUBY
    project.write("b.rb" => <<~RUBY)
      require "./a"
      p Cubes.new.apart?(1, 2, 3), RTR.results.map(&:code)
      p((Cubes.new.apart?(0, 1, 1) rescue $!.class))
    RUBY

    expect(project.ruby("b.rb").out).to eq(%(true\n["time-limit"]\nRTR::ContractError\n))
    expect(project.verify("a.rb").results["Cubes#apart?"]).to include("cached" => false)
  end
end
