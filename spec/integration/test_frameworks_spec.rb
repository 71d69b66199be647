# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "a project's own tests" do
  let(:fixtures) { File.expand_path("../fixtures", __dir__) }
  let(:project) { Project.new("lib/clock.rb" => File.read("#{fixtures}/clock.rb")) }
  let(:reproduction) { /Clock#back is refuted: .*\n\s*second = 0\n\s*reproduce: Clock.new.back\(0\)/ }

  after { project.remove }

  describe "under RSpec" do
    def examples(*arguments)
      project.rspec("--format", "json", *arguments).json.fetch("examples").to_h { [_1["description"], _1] }
    end

    before { project.write("spec/clock_spec.rb" => %(require "rtr/rspec"\nrequire "clock"\n)) }

    it "has an example for each subject, at its annotation" do
      found = examples
      expect(found.transform_values { _1.values_at("status", "file_path", "line_number") }).to eq(
        "Clock#tick" => ["passed", "./lib/clock.rb", 9], "Clock#back" => ["failed", "./lib/clock.rb", 12],
        "Clock#year" => ["pending", "./lib/clock.rb", 15]
      )
      expect(found["Clock#year"]["pending_message"]).to match(/unknown: .*backtick/)
    end

    it "shows a refutation as any other failure, with a command that runs it again" do
      run = project.rspec
      expect(run).to have_attributes(status: 1, err: "", out: reproduction)
      expect(run.out).to include("Failure/Error: type '(Integer second", "3 examples, 1 failure, 1 pending")
      again = project.rspec("-r", "rtr/rspec", run.out[/^rspec '?([^\s']+)/, 1])
      expect(again.out).to include("1 example, 1 failure")
    end

    it "can leave them out by their tag, or by turning the solver off" do
      expect(examples("--tag", "~rtr")).to be_empty
      expect(project.rspec(env: { "RTR_VERIFY" => "off" }).out).to include("0 examples")
    end

    it "holds a listed refutation pending, and fails a lost proof" do
      project.write(".rtr/baseline.json" => File.read("#{fixtures}/baseline_v1.json").sub("unknown", "proved"))
      expect(examples.transform_values { _1["status"] })
        .to eq("Clock#tick" => "passed", "Clock#back" => "pending", "Clock#year" => "failed")
    end

    it "fails a malformed annotation, and still runs the other specs" do
      project.edit("lib/clock.rb", "() -> Integer", "() -> Intger")
      project.write("spec/other_spec.rb" => 'RSpec.describe("other") { it("runs") { expect(1).to eq(1) } }')
      expect(project.rspec.out).to include("2 examples, 1 failure", "clock.rb:15", "Intger")
    end

    it "lets doubles and stubs work" do
      project.write("spec/clock_spec.rb" => <<~RUBY)
        require "rtr/rspec"
        require "clock"
        class Alarm
          extend RTR::Annotate
          type '(Clock) -> Integer r { r >= 0 }'
          def after(clock) = clock.tick(1)
          type '(Class) -> Symbol'
          def kind(_type) = :class
        end
        RSpec.configure { |config| config.mock_with(:rspec) { _1.verify_partial_doubles = true } }
        RSpec.describe Alarm do
          it { expect(subject.after(instance_double(Clock, tick: 7))).to eq(7) }
          it { expect(subject.after(object_double(Clock.new, tick: 7))).to eq(7) }
          it { expect(subject.kind(class_double(Clock))).to eq(:class) }
          it { expect { subject.after(instance_double(String)) }.to raise_error(RTR::ContractError) }
          it { expect { subject.after(double(tick: 7)) }.to raise_error(RTR::ContractError) }
          it "stubs one object" do
            allow(clock = Clock.new).to receive(:tick).and_return(-1)
            expect { subject.after(clock) }.to raise_error(RTR::ContractError)
          end
          it "stubs any instance" do
            allow_any_instance_of(Clock).to receive(:tick).and_return(30)
            expect(subject.after(Clock.new)).to eq(30)
          end
          it { expect(subject.after(Clock.new)).to eq(2) }
        end
      RUBY
      expect(examples.reject { |_, example| example["status"] == "passed" }.keys).to eq(%w[Clock#back Clock#year])
    end

    it "leaves SimpleCov's figures as they are without the gem" do
      project.write("spec/clock_spec.rb" => <<~RUBY, "lib/clock.rb" => <<~CLOCK)
        require "simplecov"
        SimpleCov.start { enable_coverage :branch; add_filter "spec"; formatter SimpleCov::Formatter::SimpleFormatter }
        ENV["PLAIN"] ? module RTR; module Annotate; def type(*) = nil; end; end : require("rtr/rspec")
        require "clock"
        RSpec.describe(Clock) { it { expect(subject.tick(1)).to eq(2) } }
      RUBY
        class Clock
          extend RTR::Annotate
          type '(Integer s { 0 <= s < 60 }) -> Integer r { 0 <= r < 60 }'
          def tick(s)
            s == 59 ? 0 : s + 1
          end
          type '(Integer s { 0 <= s < 60 }) -> Integer r { 0 <= r < 60 }'
          def back(s)
            s - 1
          end
        end
      CLOCK
      with, without = [nil, "1"].map do |plain|
        project.rspec(env: { "PLAIN" => plain })
        JSON.parse(project.read("coverage/.resultset.json")).dig("RSpec", "coverage", project.path("lib/clock.rb"))
      end
      expect(with).to eq(without).and include("lines" => include(0, 1))
    end
  end

  describe "under Minitest" do
    it "has a test for each subject" do
      project.write("test.rb" => %(require "minitest/autorun"\nrequire "rtr/minitest"\nrequire "./lib/clock"\n))
      run = project.ruby("test.rb", "--verbose")
      expect(run).to have_attributes(status: 1, out: reproduction)
      expect(run.out).to match(%r{test_Clock#back \[.*lib/clock.rb:12\]}).and match(/Clock#year is unknown: .*backtick/)
      expect(run.out).to match(/3 runs, .* 1 failures, 0 errors, 1 skips/)
    end
  end

  %w[rspec minitest].each do |framework|
    it "names a missing `extend` under rtr/#{framework}, and leaves the error as it is" do
      project.write("a.rb" => <<~RUBY)
        require "rtr/#{framework}"
        begin; String.post; rescue NoMethodError; end
        class A
          def self.method_missing(*) = super
          type "() -> nil"
        end
      RUBY
      run = project.ruby("a.rb")
      expect(run).to have_attributes(status: 1, err: /undefined method .type'.*\(NoMethodError\)/)
      expect(run.err.lines.grep(/hint/)).to match [/a.rb:5: hint: write `extend RTR::Annotate` in A,/]
    end
  end

  describe "under Rake" do
    before { project.write("Rakefile" => %(require "rtr/rake"\ntask(:after) { puts "went on" }\n)) }

    it "prints and exits as the command does" do
      project.edit("lib/clock.rb", "class Clock", "puts 'loading'\nclass Clock")
      run = project.rake("rtr:verify", "after", "FORMAT=json")
      expect(run).to have_attributes(status: 1, err: "loading\n", verdicts: include("Clock#back" => "refuted"))
      expect(project.rake("rtr:verify", "after", "ONLY=year")).to have_attributes(status: 0, out: /went on/)
      expect(project.rake("rtr:verify", "ONLY=year", "STRICT=1").status).to eq(1)
      expect(project.rake("rtr:verify", "FORMAT=xml")).to have_attributes(status: 2, err: /--format xml/)
    end

    it "writes the baseline" do
      expect(project.rake("rtr:baseline", "rtr:verify").status).to eq(0)
      expect(project.read(".rtr/baseline.json")).to eq(File.read("#{fixtures}/baseline_v1.json"))
    end
  end
end
