# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "rtr verify in CI" do
  let(:fixtures) { File.expand_path("../fixtures", __dir__) }
  let(:project) { Project.new("lib/clock.rb" => File.read("#{fixtures}/clock.rb")) }
  let(:baseline) { File.read("#{fixtures}/baseline_v1.json") }

  # Its name, its file's name and its counterexample are all things that a report could take for its own syntax.
  let(:awkward) { { "lib/a, b:100%.rb" => <<~'RUBY' } }
    RTR.property("odd \"\#{1}\"\n::error::[x](y)", '(String s)') { |s| s != "\#{exit}\n%0A{0}" }
  RUBY

  after { project.remove }

  describe "the baseline" do
    before { project.write(".rtr/baseline.json" => baseline) }

    it "excuses what it lists, even under --strict" do
      expect(project.rtr("--strict")).to have_attributes(status: 0, out: /note this is in the baseline/)
    end

    it "fails a new refutation, and a lost proof" do
      project.edit("lib/clock.rb", "second == 59 ? 0 : second + 1", "`date +%S`.to_i")
      expect(project.rtr).to have_attributes(status: 1, out: /note this was proved in the baseline/)
      project.write("other.json" => '{ "version": 1, "verdicts": {} }')
      expect(project.rtr("--baseline", "other.json", "--only", "tick").status).to eq(0)
      expect(project.rtr("--baseline", "other.json", "--only", "back").status).to eq(1)
    end

    it "keeps the other subjects when only some are updated, and forgets those that are gone" do
      project.write(".rtr/baseline.json" => baseline.sub('"Clock#tick": "proved"', '"Clock#gone": "proved"'))
      expect(project.rtr("--update-baseline", "--only", "tick").status).to eq(0)
      expect(project.read(".rtr/baseline.json")).to eq(baseline)
    end

    it "is read as Windows saves it" do
      ["\uFEFF#{baseline.gsub("\n", "\r\n")}", "\uFEFF#{baseline}".encode("UTF-16LE")].each do |text|
        project.write(".rtr/baseline.json" => text)
        expect(project.rtr.status).to eq(0)
      end
    end

    {
      "{" => /not valid JSON/, "[]" => /not a baseline/, '{"version": 2}' => /version 2.*update the gem/,
      "{\n<<<<<<< ours\n" => /line 2 has an unresolved merge conflict/,
      '{"version": 1, "verdicts": {"A#b": "fine"}}' => /A#b has the verdict "fine"/
    }.each do |text, complaint|
      it "is refused when it is #{text.inspect}" do
        project.write(".rtr/baseline.json" => text)
        expect(project.rtr).to have_attributes(status: 2, out: "", err: /\Artr: .rtr.baseline.json: .*#{complaint}/)
      end
    end

    it "must exist when it is named" do
      expect(project.rtr("--baseline", "none.json")).to have_attributes(status: 2, err: /none.json: no such file/)
    end
  end

  describe "--emit-specs" do
    it "writes examples that fail until the code or its signature is mended" do
      project.write(awkward.merge("lib/counter.rb" => <<~RUBY))
        class Counter
          extend RTR::Annotate
          var_type :@count, 'Integer'
          def initialize = @count = 0
          type '() -> Integer', pure: true, verify: :now
          def peek = @count += 1
        end
      RUBY
      project.rtr("--emit-specs", "spec/found")
      run = project.rspec
      expect(run.out).to include("3 examples, 3 failures", "RTR::ContractError")
      expect(project.read("spec/found/rtr_clock_back_spec.rb")).to include("{ Clock.new.back(0) }")

      project.write("lib/clock.rb" => project.read("lib/clock.rb").gsub("0 <= second", "0 < second"))
      project.edit("lib/counter.rb", "+=", "+")
      project.edit(awkward.keys.first, "|s| s !=", "|s| true || s !=")
      expect(project.rspec.out).to include("3 examples, 0 failures")
    end

    it "writes Minitest under test/" do
      project.rtr("--emit-specs", "test/found")
      test = "test/found/rtr_clock_back_test.rb"
      expect(project.ruby(test)).to have_attributes(status: 1, out: include("1 runs", "RTR::ContractError"))

      project.write("lib/clock.rb" => project.read("lib/clock.rb").gsub("0 <= second", "0 < second"))
      expect(project.ruby(test)).to have_attributes(status: 0, out: include("1 runs"))
    end

    it "leaves a file that someone has made their own" do
      project.write("spec/rtr_clock_back_spec.rb" => "# mine")
      expect(project.rtr("--emit-specs", "spec").err).to include("left as it is")
      expect(project.read("spec/rtr_clock_back_spec.rb")).to eq("# mine")
    end
  end

  describe "--format" do
    before { project.write(awkward) }

    it "github gives one command for each finding, and keeps text as text" do
      lines = project.rtr("--format", "github").out.lines
      expect(lines).to match(
        [start_with("::error file=lib/a%2C b%3A100%25.rb,line=1,title=odd ").and(include("%0A%3A%3Aerror", "%250A{0}")),
         start_with("::error file=lib/clock.rb,line=13,title=Clock#back is refuted::").and(include("%0Areproduce: ")),
         start_with("::warning file=lib/clock.rb,line=16,"), "2 refuted, 1 proved, 1 unknown\n"]
      )
    end

    it "sarif gives a log in which text makes no link or placeholder, without what is accepted" do
      project.write(".rtr/baseline.json" => baseline)
      log = project.rtr("--format", "sarif").json
      odd, = results = log.dig("runs", 0, "results")
      expect(log).to include("version" => "2.1.0")
      expect(results.map { _1.values_at("ruleId", "level") }).to eq([%w[wrong-result error]])
      expect(log.dig("runs", 0, "tool", "driver", "rules", odd["ruleIndex"])).to include("id" => "wrong-result")
      expect(odd.dig("message", "text")).to include('\[x\](y)', "{{0}}")
      expect(odd.dig("locations", 0, "physicalLocation", "artifactLocation", "uri")).to eq("lib/a%2C%20b%3A100%25.rb")
    end

    it "sarif has what GitHub requires, with paths from the repository's root" do
      project.write(".git/HEAD" => "", "gem/lib/a.rb" => <<~RUBY)
        class A
          # @rtr (Integer n) -> Integer
          def f(n) = "😀".size + 1 / n
        end
      RUBY
      run = project.ruby("-C", "gem", Project::EXECUTABLE, "verify", "--format", "sarif", "--shard", "1/1")
                   .json["runs"].first
      expect(run["automationDetails"]).to eq("id" => "rtr/verify/1-of-1/")
      rules = run.dig("tool", "driver", "rules")
      texts = rules.flat_map { _1.values_at("shortDescription", "fullDescription", "help") }
      expect(texts).to all(match("text" => /\w/))
      expect(run.dig("results", 0, "partialFingerprints")).to eq("primaryLocationLineHash" => "51cc8f718ce6fa46:1")
      expect(run.dig("results", 0, "locations", 0, "physicalLocation")).to eq(
        "artifactLocation" => { "uri" => "gem/lib/a.rb" },
        "region" => { "startLine" => 3, "startColumn" => 26, "endLine" => 3, "endColumn" => 31 }
      )
    end
  end

  describe "sharing the work" do
    def many(count) = "#{count}.times { |n| RTR.property(\"p\#{n}\", '(Integer x)') { |x| x + n > x } }"

    before { project.write("lib/many.rb" => many(20)) }

    it "--jobs gives the same results in the same order, and runs the program's exit hooks once" do
      project.write("lib/hook.rb" => 'at_exit { warn "bye" }')
      one, three = %w[1 3].map { project.verify("--no-cache", "--jobs", _1) }
      expect(three.results.values.map { _1.except("ms") }).to eq(one.results.values.map { _1.except("ms") })
      expect(three).to have_attributes(status: 1, err: "bye\n")
    end

    it "--jobs loses only the subject that a process died on" do
      usual = project.verify("--no-cache").verdicts
      project.write("lib/fault.rb" => <<~RUBY)
        RTR::Prover.singleton_class.prepend(Module.new do
          def prove(subject, **) = subject.name == :tick ? Process.kill(:KILL, Process.pid) : super
        end)
      RUBY
      results = project.verify("--jobs", "2").results
      expect(results["Clock#tick"]).to include("verdict" => "unknown", "reason" => /process .* died/)
      expect(results.except("Clock#tick").transform_values { _1["verdict"] })
        .to eq(usual.except("Clock#tick"))
    end

    it "--shard gives parts that are disjoint, complete and stable" do
      all = project.verify.results.keys
      shards = (1..3).map { project.verify("--shard", "#{_1}/3").results.keys }
      expect(shards.flatten).to match_array(all)
      expect(shards).to all(satisfy(&:any?))
      project.write("lib/many.rb" => many(30))
      expect(project.verify("--shard", "2/3").results.keys & all).to eq(shards[1])
    end

    it "--shard passes when it is empty, and refuses a part that does not exist" do
      expect(project.verify("--only", "back", "--shard", "1/9999")).to have_attributes(status: 0, results: {})
      %w[0/3 4/3 1/0 x].each { expect(project.rtr("--shard", _1)).to have_attributes(status: 2, err: %r{takes I/N}) }
    end
  end
end
