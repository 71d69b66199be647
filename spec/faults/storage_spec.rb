# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "a write that fails" do
  let(:project) { Project.new("clock.rb" => File.read("#{__dir__}/../fixtures/clock.rb"), "app.rb" => app) }
  let(:app) { "def echo(value_with_a_long_name) = value_with_a_long_name\necho(1)\n" }

  after do
    FileUtils.chmod_R("u+w", project.directory)
    project.remove
  end

  def files
    names = Dir.glob("**/*", File::FNM_DOTMATCH, base: project.directory).select { File.file?(project.path(_1)) }
    names.to_h { |name| [name, File.binread(project.path(name))] }
  end

  # A write past the limit sends a signal that ends the process there and then. If that is ignored, the write fails.
  def with_file_limit(signal, *arguments, bytes: 20)
    setup = "Process.setrlimit(:CORE, 0); Process.setrlimit(:FSIZE, #{bytes}); trap(:XFSZ, '#{signal}'); exec(*ARGV)"
    project.ruby("-e", setup, RbConfig.ruby, Project::EXECUTABLE, *arguments)
  end

  def read_only(*arguments)
    FileUtils.chmod_R("a-w", project.directory)
    project.run(*(%w[setpriv --bounding-set -dac_override] if Process.uid.zero?), RbConfig.ruby, Project::EXECUTABLE,
                *arguments)
  end

  record = ["record", "--", RbConfig.ruby, "app.rb"]
  {
    "the baseline" => { first: %w[verify --no-cache --update-baseline clock.rb], names: ".rtr/baseline.json" },
    "emitted specs" => { first: %w[verify --no-cache --emit-specs out clock.rb], names: "out" },
    "a recording" => { first: record, names: ".rtr/contracts.json" },
    "a source file" => { first: record, again: %w[contracts --insert], names: "app.rb" }
  }.each do |what, steps|
    describe "to #{what}" do
      let(:again) { steps.fetch(:again, steps[:first]) }

      before { project.command(*steps[:first]) }

      it "says so and changes nothing, on a full disk and in a read-only directory" do
        before = files
        expect(with_file_limit("IGNORE", *again)).to have_attributes(status: 2, err: /#{steps[:names]}: File too large/)
        expect(read_only(*again)).to have_attributes(status: 2, err: /#{steps[:names]}: Permission denied/)
        expect(files).to eq(before)
      end

      it "loses nothing if the process is killed, and works the next time" do
        before = files
        expect(with_file_limit("SYSTEM_DEFAULT", *again).status).to be_nil
        expect(files).to include(before)
        expect(project.command(*again).status).to be < 2
        expect(files.keys).to match_array(before.keys)
      end
    end
  end

  it "keeps a program's calls in the journal, if there is no room to fold it" do
    project.command(*record)
    project.write("app.rb" => "#{app}echo(:a)\nProcess.setrlimit(:FSIZE, 20)\ntrap(:XFSZ, 'IGNORE')\n")
    expect(project.command(*record)).to have_attributes(status: 2, err: /contracts.json: File too large/)
    expect(project.command("contracts", "--query", "Object#echo").out).to eq("Integer | Symbol\n")
  end

  it "to the journal fails `rtr record`, however the process that met it ends" do
    project.write("app.rb" => "trap(:XFSZ, 'IGNORE')\nProcess.setrlimit(:FSIZE, 20)\n#{app}exit!(0)")
    expect(project.command(*record)).to have_attributes(status: 2, err: /may lack some calls: .*File too large/)
    expect(files.keys.grep(/rtr/)).to eq([".rtr/contracts.json"])
  end

  it "to the cache costs only time" do
    verdicts = { "Clock#back" => "refuted", "Clock#tick" => "proved", "Clock#year" => "unknown" }
    verify = %w[verify --format json clock.rb]
    expect(with_file_limit("IGNORE", *verify).verdicts).to eq(verdicts)
    expect(with_file_limit("SYSTEM_DEFAULT", *verify).status).to be_nil
    expect(project.command(*verify)).to have_attributes(verdicts:, fresh: match_array(verdicts.keys))
    expect(files.select { |name, _| name.start_with?(".rtr/cache/.") }).to eq(".rtr/cache/.gitignore" => "*\n")
  end

  it "does not happen when two runs update one baseline at once" do
    # Neither run ends until both have read the baseline.
    project.write("meet.rb" => <<~RUBY)
      RTR::Batch.singleton_class.prepend(Module.new do
        def survey(*, **)
          File.write("\#{Process.pid}.here", "")
          sleep 0.01 until Dir.glob("*.here").size == 2
          super
        end
      end)
    RUBY
    %w[back tick].map { |name| Thread.new { project.rtr("--update-baseline", "--only", name, "clock.rb", "meet.rb") } }
                 .each(&:join)
    expect(JSON.parse(project.read(".rtr/baseline.json"))["verdicts"].keys).to eq(%w[Clock#back Clock#tick])
  end
end
