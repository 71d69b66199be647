# frozen_string_literal: true

require_relative "../support/editor"
require_relative "../support/project"

# `rake test:clients` installs the clients, and runs this.
RSpec.describe "real editors" do
  let(:project) { Project.new("spec/.keep" => "", "lib/clock.rb" => <<~RUBY) }
    class Clock
      # @rtr (Integer x { 0 <= x < 60 }) -> Integer r { 0 <= r < 60 }
      def next_second(x) = "😀" && (x == 60 ? 0 : x + 1)
    end
  RUBY

  after { project.remove }

  it "Neovim shows a counterexample, writes it as a test, and shows the proof once it is mended" do
    script = "lua ok, problem = pcall(dofile, '#{__dir__}/neovim.lua'); io.stdout:write(ok and 'done' or problem)"
    command = ["nvim", "--headless", "--clean", "-n", "-c", script, "-c", "qa!"]
    run = project.run(*command, env: { "RTR" => Project::EXECUTABLE })
    expect(run.out).to start_with(%("😀" && (x == 60 ? 0 : x + 1)\n))
      .and include("reproduce: Clock.new.next_second(59)").and end_with("Clock#next_second is proved\ndone")
    expect(project.rspec.out).to include("1 example, 0 failures")
  end

  it "Ruby LSP finds the add-on, and shows its diagnostics and actions" do
    file = "lib/clock.rb"
    project.write("Gemfile" => "", "Gemfile.lock" => "")
    gems = ENV.fetch("RUBY_LSP_GEMS")
    server = Dir.glob("#{gems[/[^:]*/]}/gems/ruby-lsp-*/exe/ruby-lsp").first
    # Ruby LSP needs a later Ruby than the one that the verifier is compiled for.
    editor = Editor.new(project.directory, ENV.fetch("RUBY_LSP_RUBY"), "-I", Project::LIBRARY, "-rbundler", server,
                        env: { "GEM_PATH" => gems, "BUNDLE_GEMFILE" => project.path("Gemfile") },
                        options: { addonSettings: { Verify: { ruby: RbConfig.ruby } } })
    editor.open(file)
    found = editor.await(file, &:any?).first
    expect(found).to include(code: "wrong-result", message: include("Clock.new.next_second(59)"))
    actions = editor.about(file, "codeAction", range: found[:range], context: { diagnostics: [found] })
    expect(actions.map { _1[:title] }).to include("Ignore this wrong-result", "Write the counterexample as a test")

    project.edit(file, "== 60", "== 59")
    editor.tell("workspace/didChangeWatchedFiles", changes: [{ uri: editor.uri(file), type: 2 }])
    expect(editor.await(file) { |all| all.any? { _1[:message].end_with?("proved") } }).to match([include(severity: 4)])
    expect(editor.close).to eq(0)
  end
end
