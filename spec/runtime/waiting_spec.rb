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
      module Maze
        def self.turn0(x) = x
        #{Array.new(30) { "def self.turn#{_1 + 1}(x) = x.odd? ? turn#{_1}(x / 2) : turn#{_1}(x / 3)" }.join("\n")}
        extend RTR::Annotate
        type "(Integer x { x > 0 }) -> Integer r { r >= 0 }"
        def self.walk(x) = turn30(x)
      end
    RUBY
    project.write("b.rb" => <<~RUBY)
      require "./a"
      p Maze.walk(1), RTR.results.map(&:code)
      p((Maze.walk(0) rescue $!.class))
    RUBY

    expect(project.ruby("b.rb", env: { "RTR_TIMEOUT" => nil }).out).to eq(%(0\n["time-limit"]\nRTR::ContractError\n))
    expect(project.verify("a.rb", env: { "RTR_TIMEOUT" => "0.5" }).fresh).to eq(["Maze.walk"])
  end
end
