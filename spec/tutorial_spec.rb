# frozen_string_literal: true

require "shellwords"
require_relative "support/project"

# The page's blocks are steps. `ruby` is a file that its first line names, `diff` changes a line of the file that its
# first line names, and `console` is commands with their output, which `...` cuts short.
RSpec.describe "docs/tutorial.md" do
  let(:project) { Project.new }
  let(:steps) { File.read(File.join(Project::ROOT, "docs/tutorial.md")).scan(/^```(\w+)\n(.*?)^```$/m) }

  after { project.remove }

  def name_in(text) = text[/\A# (\S+)/, 1]

  def apply(diff) = project.edit(name_in(diff), diff[/^-(.*)/, 1], diff[/^\+(.*)/, 1])

  def without_times(text) = text.gsub(/\([\d.]+ m?s\)/, "").strip

  def follow(console)
    console.split(/^\$ /).drop(1).each do |exchange|
      command, shown = exchange.split("\n", 2)
      printed, shown = [output_of(command), shown].map { without_times(_1) }
      expect(printed).to shown.end_with?("...") ? start_with(shown.delete_suffix("...")) : eq(shown)
    end
  end

  def output_of(command)
    arguments = Shellwords.split(command).drop(1).map { |word| word == "ruby" ? RbConfig.ruby : word }
    project.command(*arguments).then { |run| run.out + run.err }
  end

  it "shows what its commands print" do
    expect(steps.map(&:first).uniq).to contain_exactly("ruby", "diff", "console")

    steps.each do |language, text|
      case language
      when "ruby" then project.write(name_in(text) => text)
      when "diff" then apply(text)
      else follow(text)
      end
    end
  end
end
