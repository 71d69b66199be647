# frozen_string_literal: true

require_relative "support/editor"
require_relative "support/project"

RSpec.describe "rtr lsp" do
  source = <<~RUBY
    class Clock
      # @rtr (Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }
      def next_second(x) = x == 60 ? 0 : x + 1

      # @rtr (Array<Integer> xs) -> Integer
      def size(xs) = xs.size

      # @rtr (Integer x) -> Integer
      def guess(x) = Oracle.ask(x)

      def double(x) = [x, 1].size * 2
    end

    module Oracle
      def self.ask(x) = binding.local_variable_get(:x)
    end
  RUBY
  mended = source.sub("== 60", "== 59")
  file = "lib/clock.rb"

  let(:project) { Project.new(file => source, "spec/.keep" => "") }
  let(:editor) { Editor.new(project.directory, RbConfig.ruby, Project::EXECUTABLE, "lsp") }

  before do
    editor.open(file)
    editor.settle(file)
  end

  after do
    expect(editor.close).to eq(0)
    project.remove
  end

  define_method(:at) { |line, character = 4| { position: { line: line - 1, character: } } }

  define_method(:actions) do |line|
    place = at(line)[:position]
    editor.about(file, "codeAction", range: { start: place, end: place }, context: { diagnostics: [] })
          .to_h { |action| [action[:title], action] }
  end

  define_method(:apply) do |edit|
    change = edit[:changes].values.first.first
    editor.save(file, project.read(file).lines.insert(change.dig(:range, :start, :line), change[:newText]).join)
    editor.settle(file)
  end

  it "shows counterexamples and verdicts, and takes them back once the code is mended and saved" do
    expect(editor.diagnostics[file].first).to include(
      severity: 1, code: "wrong-result", message: include("Clock.new.next_second(59)"),
      range: { start: { line: 2, character: 23 }, end: { line: 2, character: 42 } }
    )
    expect(editor.lenses(file)).to match(2 => "refuted: wrong-result", 5 => "proved", 8 => start_with("unknown"))

    editor.type(file, "File.write('ran', '')\n#{source}")
    expect(editor.lenses(file)).to include(6 => "proved, as last saved")
    editor.save(file, mended)
    editor.settle(file)
    expect([editor.lenses(file)[2], editor.diagnostics[file].map { _1[:severity] }]).to eq(["proved", [2]])
    expect(File).not_to exist(project.path("ran"))
  end

  it "survives a file that does not parse, load or end, and keeps only the last save's work" do
    { "class Clock\n  def (\nend\n" => /syntax/, "\nraise 'boom'" => /boom/,
      source.sub("Array<", "Aray<") => /unknown type Aray/ }.each do |text, message|
      editor.save(file, text)
      editor.await(file) { |all| all.any? { message.match?(_1[:message]) } }
    end
    editor.save(file, "sleep")
    editor.save(file, mended)
    editor.settle(file) until editor.lenses(file)[2] == "proved"
    expect(editor.diagnostics[file].map { _1[:severity] }).to eq([2])
  end

  it "does not go on proving what needs a method that has been deleted" do
    editor.save(file, source.sub("xs.size", "double(xs)"))
    editor.settle(file)
    expect(editor.lenses(file)[5]).to eq("proved")
    editor.save(file, source.sub("xs.size", "double(xs)").sub(/def double.*/, ""))
    editor.settle(file)
    expect(editor.lenses(file)[5]).to start_with("refuted")
  end

  it "hovers with assumptions, or with recorded and inferred types" do
    project.command("record", "--", RbConfig.ruby, "-r./lib/clock", "-e", "Clock.new.double(:a)")
    editor.save(file, source.sub("xs.size", "(xs << 1).size"))
    editor.settle(file)
    expect(editor.about(file, "hover", **at(5)).dig(:contents, :value)).to match(/is proved\nassuming .*frozen/)
    expect(editor.about(file, "hover", **at(11)).dig(:contents, :value))
      .to include("recorded: (Symbol) -> Integer", "inferred: (Symbol) -> Integer")
    expect(editor.about(file, "hover", **at(12))).to be_nil
  end

  it "completes types, binders, methods and options inside a contract, and nothing outside" do
    complete = lambda do |*lines|
      editor.type(file, lines.join("\n"))
      editor.about(file, "completion", **at(lines.size, lines.last.size)).map { _1[:label] }
    end
    expect(complete.call("# @rtr (Int")).to include("Integer", "Clock", "%bool")
    expect(complete.call("# @rtr (Array<Integer> xs)", "#   -> Integer r { ")).to include("xs", "r", "old(")
    expect(complete.call("  type '(String s { s.")).to include("empty?", "start_with?")
    expect(complete.call("# @rtr pure: true, ")).to include("raises:")
    expect([complete.call("# @rtr () -> nil", "# Int"), complete.call("Int")]).to eq([[], []])
  end

  it "inserts a suggested contract" do
    editor.ask("workspace/executeCommand", **actions(11).fetch("Insert a suggested contract")[:command])
    apply(editor.heard.find { _1[:method] == "workspace/applyEdit" }.dig(:params, :edit))
    expect(editor.lenses(file)[11]).to start_with("proved")
  end

  it "offers to write a test, to ignore a finding and to apply the help" do
    create, write = actions(3).fetch("Write the counterexample as a test").dig(:edit, :documentChanges)
    project.write(create[:uri].delete_prefix(editor.uri("")) => write[:edits].first[:newText])
    expect(project.rspec.out).to include("1 example, 1 failure")

    apply(actions(9).fetch("Trust Oracle.ask by a signature")[:edit])
    apply(actions(3).fetch("Ignore this wrong-result")[:edit])
    expect(editor.diagnostics[file]).to eq([])
    expect(editor.lenses(file).values)
      .to contain_exactly("refuted: wrong-result, accepted", "proved", /proved, \d assum/)
  end
end
