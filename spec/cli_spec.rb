# frozen_string_literal: true

require "fileutils"
require "json"
require "open3"
require "pty"
require "rbconfig"
require "tmpdir"

RSpec.describe "the rtr command" do
  let(:command) { [RbConfig.ruby, File.expand_path("../exe/rtr", __dir__)] }
  let(:directory) { File.realpath(Dir.mktmpdir) }

  let(:right) { <<~RUBY }
    class Clock
      extend RTR::Annotate

      type '(Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }'
      def second(x) = x == 59 ? 0 : x + 1
    end
  RUBY
  let(:wrong) { right.sub("second(x) = x == 59 ? 0 : x + 1", "minute(x) = x + 1") }
  let(:opaque) { right.sub("second(x) = x == 59 ? 0 : x + 1", "hour(x) = `date +%H`") }

  after { FileUtils.rm_rf(directory) }

  def write(files)
    files.each do |name, text|
      FileUtils.mkdir_p(File.dirname(File.join(directory, name)))
      File.write(File.join(directory, name), text)
    end
  end

  def rtr(*arguments, env: {})
    out, err, status = Open3.capture3(env, *command, *arguments, chdir: directory)
    Struct.new(:out, :err, :status).new(out, err, status.exitstatus)
  end

  def results(*arguments) = JSON.parse(rtr("verify", "--format", "json", *arguments).out).fetch("results")

  def subjects(*arguments) = results(*arguments).map { |result| result["subject"] }

  def be_refused(message) = have_attributes(status: 2, out: "", err: a_string_matching(message))

  describe "verdicts" do
    before { write "right.rb" => right, "wrong.rb" => wrong, "opaque.rb" => opaque }

    it "exits 0 for a proof, in plain text" do
      text = /\A +proved Clock#second \(.+\)\n\n1 proved in .+\nchecks: 1 removed, .+\n\z/
      expect(rtr("verify", "--no-cache", "right.rb")).to have_attributes(status: 0, err: "", out: text)
    end

    it "exits 1 for a refutation, and shows its source, its input and a line to paste" do
      run = rtr("verify", "right.rb", "wrong.rb")
      expect(run.status).to eq 1
      expect(run.out).to include("refuted Clock#minute", "def minute(x) = x + 1", "x = 59", "1 proved, 1 refuted")
      expect(run.out).to include("reproduce Clock.new.minute(59)  # confirmed")
    end

    it "fails on an unknown verdict only with --strict" do
      expect(rtr("verify", "opaque.rb")).to have_attributes(status: 0, out: /unknown Clock#hour: .*backtick/)
      expect(rtr("verify", "--strict", "opaque.rb").status).to eq 1
      expect(rtr("verify", "--strict", "right.rb").status).to eq 0
    end

    it "prints JSON" do
      expect(JSON.parse(rtr("verify", "--format", "json", "wrong.rb").out)).to match(
        "version" => 1,
        "results" => [include(
          "subject" => "Clock#minute", "verdict" => "refuted", "file" => "wrong.rb", "line" => 5, "ms" => Numeric,
          "reason" => /60/, "assumptions" => [],
          "counterexample" => { "inputs" => { "x" => "59" }, "ruby" => "Clock.new.minute(59)", "confirmed" => true }
        )]
      )
    end

    it "dumps the IR and the queries" do
      expect(rtr("verify", "--dump", "ir", "wrong.rb").out).to include("(call + x 1)")
      expect(results("--dump", "smt", "wrong.rb").first["dump"]).to include("assert")
    end

    it "shows colour and progress on a terminal" do
      screen = +""
      terminal = { "TERM" => "xterm", "NO_COLOR" => nil }
      PTY.spawn(terminal, *command, "verify", "right.rb", chdir: directory) do |tty, _, pid|
        tty.each_char { |character| screen << character }
      rescue Errno::EIO
        Process.wait(pid)
      end
      expect(screen).to include("0/1 Clock#second", "\e[1;3")
    end
  end

  describe "what is loaded" do
    it "takes every Ruby file under a directory, and each only once" do
      write "app/a.rb" => "require_relative 'deep/b'\n#{right}", "app/deep/b.rb" => "warn :loaded\n#{wrong}",
            "app/notes.txt" => "("
      expect(subjects("app")).to contain_exactly("Clock#second", "Clock#minute")
      expect(rtr("verify", "app", "app/deep/b.rb").err).to eq "loaded\n"
    end

    it "takes lib by default" do
      write "lib/a.rb" => "require 'b'", "lib/b.rb" => right
      expect(subjects).to eq ["Clock#second"]
    end

    it "takes a script with no extension, and gives it no arguments" do
      write "script" => "raise unless ARGV.empty?\n#{right}"
      expect(subjects("script")).to eq ["Clock#second"]
    end

    it "honours -I and -r" do
      write "vendor/clock.rb" => right
      expect(subjects("-I", "vendor", "-r", "clock")).to eq ["Clock#second"]
    end

    it "narrows the subjects with --only" do
      write "a.rb" => right + wrong + opaque
      expect(subjects("--only", "#min", "--only", "Cl*our", "a.rb")).to contain_exactly("Clock#minute", "Clock#hour")
    end

    it "keeps what the program prints off standard output" do
      write "a.rb" => "puts 1; STDOUT.puts 2; system('echo 3'); at_exit { puts 4; exit 9 }; Dir.chdir('/')\n#{right}"
      run = rtr("verify", "--format", "json", "a.rb")
      expect(run).to have_attributes(status: 0, err: "1\n2\n3\n4\n")
      expect(JSON.parse(run.out)["results"]).to match [include("file" => "a.rb")]
    end
  end

  describe "bad input" do
    {
      "a syntax error" => ["x = 1\ndef (", /\Artr: a\.rb:2: syntax error/],
      "an exception" => ["\nraise 'no database'", /\Artr: a\.rb:2: no database \(RuntimeError\)\n\z/],
      "a missing library" => ["\nrequire 'not/there'", %r{\Artr: a\.rb:2: cannot load such file -- not/there}],
      "an exit" => ["\nexit", /\Artr: a\.rb:2: the program exited/],
      "endless recursion" => ["\ndef f = f\nf", /\Artr: a\.rb:2: stack level too deep \(SystemStackError\)\n\z/],
      "a file with no annotation" => ["def f = 1", /\Artr: nothing to verify/]
    }.each do |what, (text, message)|
      it "refuses #{what}" do
        write "a.rb" => text
        expect(rtr("verify", "a.rb")).to be_refused(message)
      end
    end

    it "places a malformed annotation" do
      write "a.rb" => right.sub("->", ""), "b.rb" => right.sub("Integer", "Intger")
      expect(rtr("verify", "a.rb")).to be_refused(/\Artr: a\.rb:4: Clock#second: .*`->`/)
      expect(rtr("verify", "b.rb")).to be_refused(/\Artr: b\.rb:4: Clock#second: .*Intger/)
    end

    it "names a missing file or library" do
      expect(rtr("verify", "gone.rb")).to be_refused(/\Artr: gone\.rb: no such file or directory\n\z/)
      expect(rtr("verify", "-r", "gone")).to be_refused(/\Artr: -r gone: cannot load such file/)
    end

    it "refuses a pattern that matches nothing" do
      write "a.rb" => right
      expect(rtr("verify", "--only", "Calendar", "a.rb")).to be_refused(/--only matches no subject/)
    end

    it "does not let a fault of its own pass for a refutation" do
      write "a.rb" => "#{right}def (RTR::Batch).verify_all(*, **) = raise('a bug')"
      expect(rtr("verify", "a.rb")).to be_refused(/\Artr: internal error: .*a bug/)
    end

    it "refuses a bad setting in the environment" do
      write "a.rb" => right
      expect(rtr("verify", "a.rb", env: { "RTR_CHECKS" => "some" })).to be_refused(/\Artr: RTR_CHECKS must be one of/)
    end
  end

  describe "usage" do
    it "prints help and its version" do
      expect(rtr("--help")).to have_attributes(status: 0, out: /verify +prove or refute/)
      expect(rtr("verify", "--help")).to have_attributes(status: 0, out: /--strict/)
      expect(rtr("--version")).to have_attributes(status: 0, out: /\Artr \d/)
    end

    it "refuses what it does not know" do
      expect(rtr).to be_refused(/no command given/)
      expect(rtr("prove")).to be_refused(/unknown command `prove`/)
      expect(rtr("verify")).to be_refused(/name a file or a directory/)
      expect(rtr("verify", "--fast")).to be_refused(/invalid option: --fast/)
      expect(rtr("verify", "--format", "xml")).to be_refused(/invalid argument: --format xml/)
    end
  end
end
