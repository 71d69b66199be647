# frozen_string_literal: true

require_relative "helper"

RSpec.describe "a stored recording" do
  include_context "with a project to record"

  let(:sample) { File.join(__dir__, "contracts_v1.json") }

  def echoed = rtr("contracts", "--query", "Object#echo").out.chomp

  it "is still read in version 1, also as Windows saves it" do
    expected = { "Shop#price" => ["(Float amount) -> Float", "(Integer amount, tax: true) -> Integer"],
                 "Shop#each" => ["() { (String) -> nil } -> Array[String]"] }
    project.write("windows.json" => "\uFEFF#{File.read(sample).gsub("\n", "\r\n")}")
    expect([signatures(sample), signatures("windows.json")]).to all(include(expected))
  end

  it "grows with each run, merges with others, and does not change when nothing is new" do
    record("def echo(x) = x; echo(1)")
    expect { record("def echo(x) = x; echo(1)") }.not_to change { project.read(stored) }
    record("def echo(x) = x; echo(:a)")
    record("def echo(x) = x; echo(1.5)", "--out", "other.json")
    expect(rtr("contracts", stored, "other.json", "--query", "Object#echo").out).to eq("Float | Integer | Symbol\n")
    expect(Dir.children(project.path(".rtr"))).to eq(["contracts.json"])
  end

  it "has the calls of children, however they end and wherever they go" do
    record(<<~RUBY)
      def echo(x) = x
      fork { echo(1) }
      fork { echo(:a) && exit!(0) }
      fork { echo(1.5) && Process.kill(:KILL, Process.pid) }
      fork { echo("a") && exec("true") }
      spawn({ "RUBYLIB" => nil }, RbConfig.ruby, "-e", "def echo(x) = x; echo(1r)", chdir: "..")
      Process.waitall
    RUBY
    expect(signatures["Object#echo"]).to eq(["[T < Comparable] (T x) -> T"])
    expect(JSON.parse(project.read(stored))["methods"].first["calls"].size).to eq(5)
  end

  it "has the calls of a worker that is still running" do
    run = record(<<~RUBY)
      def echo(x) = x
      echo(:alive)
      exec_rtr = [RbConfig.ruby, "#{Project::ROOT}/exe/rtr", "contracts", "--query", "Object#echo"]
      system({ "RUBYOPT" => nil }, *exec_rtr)
    RUBY
    expect(run.out).to eq("Symbol\n")
  end

  it "has the calls of every process of parallel_tests" do
    skip "parallel_tests is not installed" if Gem::Specification.find_all_by_name("parallel_tests").empty?
    project.write("echo.rb" => "def echo(x) = x")
    [1, :a, 1.5].each_with_index do |value, index|
      spec = %(require "./echo"; RSpec.describe("echo") { it { echo(#{value.inspect}) } })
      project.write("spec/s#{index}_spec.rb" => spec)
    end
    run = rtr("record", "--", RbConfig.ruby, Gem.bin_path("parallel_tests", "parallel_rspec"), "-n", "3", "spec")
    expect([run.status, echoed]).to eq([0, "Float | Integer | Symbol"])
  end

  it "is whole after kill -9" do
    record("def echo(x) = x; echo(1)")
    record("def echo(x) = x; echo(:a); Process.kill(:KILL, Process.pid)")
    expect(Dir.children(project.path(".rtr"))).to eq(["contracts.json"])
    expect(echoed).to eq("Integer | Symbol")
  end

  { '{"version": 1, "meth' => /damaged/, '{"version": 99}' => /version 99/ }.each do |text, problem|
    it "is refused by name, and kept, when it is #{text}" do
      project.write(stored => text)
      runs = [record('puts "ran"'), rtr("contracts")]
      expect(runs).to all(have_attributes(status: 2, out: "", err: include(stored).and(match(problem))))
      expect(project.ruby("-r", "rtr/recorder/auto",
                          "app.rb")).to have_attributes(status: 0, out: "ran\n", err: problem)
      expect(project.read(stored)).to eq(text)
    end
  end

  it "is named when it is missing" do
    expect(rtr("contracts",
               "absent.json")).to have_attributes(status: 2, err: /absent.json: there is no such recording/)
  end

  it "gives the verifier one signature for a method and one type for a field" do
    script = <<~RUBY
      types = RTR::Recorder::Types
      p types.signature("Shop", :price), types.field("Shop", :@items), types.signature(String, :size)
      p RTR::Native.parse_signature(types.signature("Shop", :each)).keys
    RUBY
    expect(project.ruby("-r", "rtr/recorder", "-e", script, env: { "RTR_RECORD_OUT" => sample }).out.lines(chomp: true))
      .to eq(['"(Float or Integer, tax: ?%bool) -> Float or Integer"', '"Array<String>"', "nil", "[:tree]"])
    expect(project.ruby("-r", "rtr/recorder", "-e", "p RTR::Recorder::Types.field(Object, :@a)").out).to eq("nil\n")
  end

  it "is made and printed by the rake tasks" do
    project.write("Rakefile" => 'require "rtr/recorder/tasks"', "app.rb" => "def echo(x) = x; echo(1); exit 3")
    expect(project.rake("rtr:record", "CMD=#{RbConfig.ruby} app.rb").status).to eq(3)
    project.rake("rtr:contracts", "OUT=sig/app.rbs")
    expect(project.read("sig/app.rbs")).to include("def echo: (Integer x) -> Integer")
    expect(project.rake("rtr:contracts", "FORMAT=xml")).to have_attributes(status: 2, err: /unknown format `xml`/)
  end
end
