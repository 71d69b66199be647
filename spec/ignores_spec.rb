# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "# rtr:ignore" do
  let(:project) { Project.new("lib/a.rb" => <<~RUBY) }
    class A
      # rtr:ignore wrong-result the caller clamps it
      # @rtr (Integer n) -> Integer r { r >= 0 }
      def same(n) = n

      # @rtr (Integer n) -> Integer
      def inverse(n)
        1 / n # rtr:ignore accidental-error never zero
      end

      def mean(xs)
        # rtr:ignore accidental-error never empty
        xs.sum / xs.size
      end

      # rtr:ignore type-error patched in later
      def odd
        1.upcase # rtr:ignore accidental-error patched in later
      end
    end
  RUBY

  after { project.remove }

  it "accepts a finding on its line, below it or in the method below it, and says why" do
    run = project.verify
    expect(run).to have_attributes(status: 0, err: "")
    expect(run.results.values.map { _1.values_at("verdict", "ignored") })
      .to eq([["refuted", "the caller clamps it"], ["refuted", "never zero"]])
    expect(project.rtr("--format", "sarif").json.dig("runs", 0, "results")).to eq([])
  end

  it "accepts no other code, and reports a comment that matches nothing" do
    project.edit("lib/a.rb", "wrong-result", "broken-state")
    project.edit("lib/a.rb", "1 / n", "n")
    project.edit("lib/a.rb", "type-error", "typo")
    expect(project.verify).to have_attributes(status: 1, err: <<~TEXT)
      rtr: lib/a.rb:2: rtr:ignore broken-state matches no finding
      rtr: lib/a.rb:8: rtr:ignore accidental-error matches no finding
      rtr: lib/a.rb:16: rtr:ignore needs a finding's code, not "typo"
    TEXT
  end

  it "accepts a wrong result that only a run shows on the line that returns it, and elsewhere says where to go" do
    project.write("lib/a.rb" => <<~RUBY)
      class A
        # @rtr (Integer n) -> Integer r { r >= 0 }
        def last(n)
          [eval("n")].sum do |m| # rtr:ignore wrong-result last
            m
          end
        end

        # @rtr (Integer n) -> Integer r { r >= 0 }
        def early(n)
          [eval("n")].each do |m|
            return m if m < 0 # rtr:ignore wrong-result early
          end
          0
        end

        # @rtr (Integer n) -> Integer r { r >= 0 }
        def astray(n)
          m = eval("n") # rtr:ignore wrong-result astray
          m
        end
      end
    RUBY
    run = project.verify
    expect(run.results.values.map { _1.values_at("verdict", "ignored") })
      .to eq([%w[refuted last], %w[refuted early], ["refuted", nil]])
    expect(run.err).to match(/\Artr: lib.a.rb:19: .* put it above the `def` on line 18\n\z/)
  end

  it "is not text in a String" do
    project.edit("lib/a.rb", "# rtr:ignore accidental-error never zero", '+ "# rtr:ignore accidental-error".size')
    expect(project.verify.status).to eq(1)
  end

  it "holds for RTR.verify" do
    expect(project.ruby("-rrtr", "-r./lib/a", "-e", "p RTR.verify.size")).to have_attributes(status: 0, out: "2\n")
  end

  it "holds for rtr check" do
    expect(project.command("check")).to have_attributes(status: 0, out: include("this is ignored: patched in later"))
    project.edit("lib/a.rb", "1.upcase", "1")
    expect(project.command("check").err).to include("lib/a.rb:18: rtr:ignore accidental-error matches no finding")
  end

  %w[infer profile].each do |command|
    it "holds for rtr #{command}" do
      project.edit("lib/a.rb", " # rtr:ignore accidental-error patched in later", "") if command == "profile"
      expect(project.command(command)).to have_attributes(status: 0, err: "")

      project.edit("lib/a.rb", "1.upcase", "1")
      expect(project.command(command)).to have_attributes(status: 0, err: include("matches no finding"))

      project.write("lib/a.rb" => project.read("lib/a.rb").sub(%r{^    1\b(?! /)}, "1.upcase").gsub("rtr:", ""))
      expect(project.command(command).status).to eq(1)
    end
  end
end
