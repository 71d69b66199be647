# frozen_string_literal: true

require_relative "support/project"
require_relative "support/rbs_table"

RSpec.describe "rtr profile" do
  let(:project) { Project.new }

  after { project.remove }

  def write(files) = project.write(files)

  def ruby(...) = project.ruby(...).to_a

  def rtr(...) = ruby(File.join(Project::ROOT, "exe/rtr"), ...)

  def profile(*arguments) = JSON.parse(rtr("profile", "--format", "json", *arguments).first)

  def lines_of(diagnostics) = diagnostics.map { _1["line"] }.uniq

  # A line that can fail ends in `# error`.
  Dir.glob("profile/*.rb", base: __dir__).each do |name|
    it "gives the signatures and errors that #{name} is marked with" do
      lines = File.readlines(File.join(__dir__, name), chomp: true)
      found = profile(File.join(__dir__, name))
      table = RBSTable.new(found["rbs"])
      lines.filter_map { _1.match(/\A\s*# sig: (\S+): (.+)/)&.captures }.each do |subject, text|
        expect([subject, table[subject]]).to eq [subject, RBSTable.expected(subject, text)]
      end
      expect(lines_of(found["errors"])).to eq((1..lines.size).select { lines[_1 - 1].end_with?("# error") })
    end
  end

  it "shows an error's line and the calls that led to it, and executes nothing" do
    write "a.rb" => "File.write('ran', '')\ndef inner(x) = x.upcase\ndef outer(x) = inner(x)\nouter(1)\n"
    expect(rtr("profile", "a.rb").drop(1)).to eq [<<~TEXT, 1]
      a.rb:2: error: undefined method `upcase` for Integer
          def inner(x) = x.upcase
                         ^^^^^^^^
        in Object#inner(Integer), called at a.rb:3
        in Object#outer(Integer), called at a.rb:4
    TEXT
    expect(Dir.children(project.directory)).to eq ["a.rb"]
  end

  it "follows require and require_relative" do
    write "a.rb" => "require 'b'\nrequire_relative 'c'\ndef a = [b, c]\n", "x/b.rb" => "def b = 1",
          "c.rb" => "def c = ''"
    expect(profile("-I", "x", "a.rb")["rbs"]).to include "def a: () -> [Integer, String]"
  end

  it "reports a syntax error, and profiles the other files" do
    write "src/a.rb" => "1\ndef broken(", "src/b.rb" => "def fine = 1"
    expect(rtr("profile", "src")).to match [/def fine: \(\) -> Integer/, %r{\Asrc/a.rb:2: error: syntax error}, 2]
  end

  it "reads byte order marks, CRLF, other encodings and __END__" do
    write "src/a.rb" => "\u{feff}def a = 1\r\n__END__\r\n)(",
          "src/b.rb" => "# coding: shift_jis\ndef b = \"\u8868\"\n".encode("Shift_JIS")
    expect(rtr("profile", "src")).to match [/def a: \(\) -> Integer\n  def b: \(\) -> String/, "", 0]
  end

  it "refuses bad usage" do
    expect(rtr("profile")).to match ["", /name a file or a directory/, 2]
    expect(rtr("profile", "nowhere.rb")).to match ["", /nowhere.rb: no such file/, 2]
  end

  it "checks calls and results against sig/, comments and annotations" do
    write "sig/a.rbs" => "class A\n  def one: (String) -> Integer\nend\n", "a.rb" => <<~RUBY
      require "rtr"
      class A
        extend RTR::Annotate
        def one(text) = text.upcase
        #: (Integer) -> String
        def two(count) = count.chars
        type '(Float x { x > 0 }) -> Float'
        def three(x) = x
      end
      A.new.three("wide")
      A.new.three(1.5).floor
    RUBY
    expect(lines_of(profile("a.rb")["errors"])).to eq [4, 6, 10]
  end

  it "says which kind of comment is not RBS" do
    write "a.rb" => "# @rbs x: Array[\ndef a(x) = x\n#: (Integer ->\ndef b(x) = x\n"
    expect(rtr("profile", "a.rb")[1]).to match(/a.rb:2: .*`# @rbs` comment.*a.rb:4: .*`#:` comment/m)
  end

  it "warns of a call that fits no recorded contract" do
    write "gem.rb" => "class Scale\n  def weigh(x) = x * 2\nend\nScale.new.weigh(1)\n",
          "a.rb" => "Scale.new.weigh(2)\nScale.new.weigh(:heavy)\n"
    rtr("record", "--", RbConfig.ruby, "gem.rb")
    found = profile("a.rb")
    expect([found["errors"], lines_of(found["warnings"])]).to eq [[], [2]]
  end

  it "prints annotations that load and hold" do
    write "a.rb" => "class A\n  def initialize = @n = 0\n  def add(x, by: 1) = @n += x * by\nend\nA.new.add(2)\n"
    annotations = rtr("profile", "--format", "rtr", "a.rb").first
    expect(annotations).to include "RTR.var_type A, :@n, 'Integer'",
                                   "RTR.type A, :add, '(Integer, by: ?Integer) -> Integer'"
    write "b.rb" => "require_relative 'a'\n#{annotations}"
    expect(rtr("verify", "b.rb").last).to eq 0
  end

  it "gives the verifier only the types that any caller leaves true" do
    write "a.rb" => <<~RUBY
      class A
        def initialize(name) = (@name, @count = name, 0)
        def bump = @count += 1
        def close = @state = :closed
      end
      A.new("only one caller")
    RUBY
    expect(ruby("-rrtr/profiler", "-e", <<~RUBY).first).to eq %([nil, "Integer", "Symbol or nil", ["() -> Integer"]]\n)
      profiler = RTR::Profiler.new(["a.rb"])
      p [*%i[@name @count @state].map { profiler.field_type("A", _1) }, profiler.signatures("String#bytesize")]
    RUBY
  end
end
