# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "a solver that fails" do
  # The claims have products in them, since a small linear query never reaches the solver.
  let(:project) do
    Project.new("app.rb" => <<~RUBY, "stand_in.rb" => <<~SETUP)
      require "rtr"
      class A
        extend RTR::Annotate
        type '(Integer x { x > 0 }, Integer y { y > x }) -> Integer r { r * r > 8 }', timeout: 0.5
        def first(x, y) = x + y
        type '(Integer x { x > 0 }, Integer y { y > x }) -> Integer r { r > 0 }', timeout: 60
        def second(x, y) = (y * y) - x
      end
    RUBY
      require "rtr"
      ENV["REAL_SOLVER"] = RTR::Prover.send(:remove_const, :SOLVER)
      RTR::Prover::SOLVER = File.expand_path("solver", __dir__)
    SETUP
  end

  after { project.remove }

  # The stand-in runs `script` until the file `mended` is there, and the real solver from then on.
  def stand_in(script)
    project.write("solver" => %(#!/bin/sh\n[ -e mended ] && exec "$REAL_SOLVER"\n#{script}\n))
    File.chmod(0o755, project.path("solver"))
  end

  def run_app(script) = project.ruby("-r./stand_in", "-r./app", "-e", script)

  {
    "crashes" => "head -c 1 > /dev/null; kill -SEGV $$",
    "is killed for its memory" => "head -c 1 > /dev/null; kill -KILL $$",
    "answers with rubbish" => 'printf "\\001\\000\\000\\000\\377"; cat > /dev/null'
  }.each do |fault, script|
    it "costs one method, and only in that run, if it #{fault}" do
      stand_in("ulimit -c 0; touch mended; echo rtr; #{script}")
      run = project.verify("-r./stand_in", "app.rb")
      expect(run).to have_attributes(status: 0, verdicts: { "A#first" => "unknown", "A#second" => "proved" })
      expect(run.results.dig("A#first", "reason")).to eq("the solver stopped unexpectedly")
      expect(project.verify("app.rb").fresh).to eq(["A#first"])
    end
  end

  it "costs one method if it outgrows its memory" do
    stand_in('touch mended; exec "$REAL_SOLVER" 1')
    project.edit("app.rb", "r * r > 8 }', timeout: 0.5", "r * r * r != x * x * x + y * y * y }', timeout: 60")
    project.edit("app.rb", "= x + y", "= y + (x / 7)")
    run = project.verify("-r./stand_in", "app.rb")
    expect(run.verdicts).to eq("A#first" => "unknown", "A#second" => "proved")
    expect(run.results.dig("A#first", "reason")).to eq("the solver stopped unexpectedly")
  end

  it "costs one method if it hangs" do
    stand_in("cat > /dev/null")
    project.write("mend.rb" => "RTR::Runs.prepend(Module.new { def complete(*) = " \
                               'super.tap { File.write("mended", "") } })')
    expect(project.verify("-r./stand_in", "-r./mend", "app.rb").verdicts)
      .to eq("A#first" => "unknown", "A#second" => "proved")
  end

  it "lets a first call go on, still checked, if it hangs" do
    stand_in("cat > /dev/null")
    run = run_app("p A.new.first(1, 2), RTR.results.map(&:verdict); A.new.first(0, 0)")
    expect(run).to have_attributes(out: "3\n[:unknown]\n", err: /RTR::ContractError/)
  end

  it "lets a first call go on if it never reads a query that is larger than a socket holds" do
    stand_in("while [ -e solver ]; do sleep 0.2; done")
    project.edit("app.rb", "x + y", "x.to_s + y.to_s == '#{"1" * 900_000}' ? 0 : 3")
    expect(run_app("p A.new.first(1, 2), RTR.results.map(&:verdict)").out).to eq("3\n[:unknown]\n")
  end

  describe "to start" do
    let(:complaint) { "the solver cannot start: libz3.so: cannot open" }

    before do
      stand_in("echo 'libz3.so: cannot open' >&2; exit 127")
      project.edit("app.rb", "timeout: 0.5", "timeout: 60")
    end

    it "ends the command with the loader's words, and no baseline" do
      project.write("Rakefile" => %(require "./stand_in"\nrequire "./app"\nrequire "rtr/rake"))
      runs = [[], %w[--jobs 2], %w[--update-baseline]].map { project.rtr("-r./stand_in", "app.rb", *_1) }
      expect([*runs, project.rake("rtr:verify")]).to all(have_attributes(status: 2, err: "rtr: #{complaint}\n"))
      expect(Dir.glob(".rtr/**/*", base: project.directory)).to be_empty
    end

    it "is named if it is missing, or may not be run" do
      File.chmod(0o644, project.path("solver"))
      expect(project.rtr("-r./stand_in", "app.rb")).to have_attributes(status: 2, err: /solver: Permission denied/)
      File.delete(project.path("solver"))
      expect(project.rtr("-r./stand_in", "app.rb")).to have_attributes(status: 2, err: /solver is missing/)
    end

    it "ends `rtr infer` too" do
      project.write("b.rb" => <<~RUBY)
        require "rtr/infer"
        RTR::Infer::Engine.send(:remove_const, :SOLVER)
        RTR::Infer::Engine::SOLVER = File.expand_path("solver", __dir__)
        def share(a, b) = 100 / ((a * b) - 7)
      RUBY
      expect(project.command("infer", "b.rb")).to have_attributes(status: 2, err: "rtr: #{complaint}\n")
    end

    it "fails the tests" do
      runs = [project.rspec("-r./stand_in", "-rrtr/rspec", "app.rb"),
              project.ruby("-r./stand_in", "-rminitest/autorun", "-rrtr/minitest", "app.rb")]
      expect(runs).to all(have_attributes(status: 1, out: include(complaint, "2 failures")))
    end

    it "is mentioned once to a running program, which goes on checked" do
      run = run_app("p A.new.first(1, 2), A.new.second(1, 2); A.new.first(0, 0)")
      expect(run).to have_attributes(out: "3\n3\n", err: /RTR::ContractError/)
      expect(run.err.scan(complaint).size).to eq(1)
    end
  end

  it "lets a first call go on if the engine itself falls silent" do
    run = run_app(<<~RUBY)
      silent = Class.new { def tell(_) = nil; def poll = sleep(0.01) && nil; def stop = puts("stopped") }
      RTR::Native::Worker.define_singleton_method(:start) { |*| silent.new }
      puts A.new.first(1, 2), RTR.results.first.reason
    RUBY
    expect(run.out).to eq("stopped\n3\nit was not decided within its time limit of 0.5 s\n")
  end
end
