# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "the exit status" do
  let(:project) do
    Project.new("lib/clock.rb" => File.read("#{__dir__}/../fixtures/clock.rb"), "Rakefile" => 'require "rtr/rake"')
  end

  after { project.remove }

  { "at_exit { exit 0 }" => 1, "at_exit { exit!(1) }" => 1, "at_exit { exit!(0) }" => 2,
    "at_exit { exec('true') }" => 2,
    "def (RTR::Batch).verify_all(*, **) = Kernel.exit!(0)" => 2 }.each do |text, status|
    it "of a run with a refutation is #{status} after `#{text}`" do
      project.write("lib/script.rb" => text)
      expect([project.rtr, project.rake("rtr:verify")]).to all(have_attributes(status:))
    end
  end

  it "of the program's own children, and of later Rake tasks, is theirs to choose" do
    project.write("lib/script.rb" => "Process.wait(fork { exit!(7) }); warn $?.exitstatus",
                  "Rakefile" => %(require "rtr/rake"\ntask(:after) { exit!(9) }))
    expect(project.rake("rtr:verify", "ONLY=tick", "after")).to have_attributes(status: 9, err: "7\n")
  end

  it "is guarded in a way that proofs do not see" do
    project.write("a.rb" => "class A; extend RTR::Annotate; type '() -> nil'; def stop = exit!; end")
    expect(project.verify("a.rb").results.dig("A#stop", "reason")).to include("Kernel#exit!")
  end

  it "is 2 if standard output is full" do
    skip "there is no /dev/full" unless File.exist?("/dev/full")
    run = project.ruby("-e", "exec(*ARGV, out: '/dev/full')", RbConfig.ruby, Project::EXECUTABLE, "verify")
    expect(run).to have_attributes(status: 2, err: "rtr: standard output: No space left on device\n")
  end

  it "is 2 in a checkout that is not built, and each command says what to run" do
    Dir.glob(["exe/rtr", "lib/**/*.rb"], base: Project::ROOT).each do |name|
      project.write("checkout/#{name}" => File.read(File.join(Project::ROOT, name)))
    end
    runs = [%w[verify], %w[infer], %w[profile], %w[contracts], %w[record -- true]].map do |arguments|
      project.run(RbConfig.ruby, "checkout/exe/rtr", *arguments)
    end
    expect(runs).to all(have_attributes(status: 2, err: %r{\Artr: the verifier did not load .* bin/setup.\n\z}))
  end

  describe "of `rtr record`" do
    def record(script) = project.command("record", "--", RbConfig.ruby, "-e", script)

    it "is the command's, which gets the signals that rtr is sent" do
      expect(record("trap(:TERM) { exit 5 }; sleep 0.2; Process.kill(:TERM, Process.ppid); sleep 30").status).to eq(5)
      run = project.ruby("-e", "system(*ARGV); print $?.termsig", RbConfig.ruby, Project::EXECUTABLE, "record", "--",
                         "sh", "-c", "kill -TERM $$")
      expect(run.out).to eq(Signal.list["TERM"].to_s)
    end
  end
end
