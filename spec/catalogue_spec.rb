# frozen_string_literal: true

require "open3"
require "rbconfig"

# `rake catalogue` tries more examples of each entry, and rewrites the table in docs/models.md.
RSpec.describe "the models of Ruby's own methods" do
  # The fixtures load libraries that other specs must not see.
  def ruby(*arguments)
    Open3.capture2e(RbConfig.ruby, "-I", File.expand_path("../lib", __dir__), "-I", __dir__, *arguments)
  end

  def keys(file, code) = ruby("-r", "catalogue/#{file}", "-e", "puts Catalogue::#{code}").first.lines(chomp: true).uniq

  let(:modelled) { keys("models", "Models.keys") }

  it "each have an entry in the catalogue" do
    expect(modelled.size).to be > 300
    expect(keys("entry", "Entry.all.map(&:key)")).to match_array(modelled)
  end

  it "are each listed in the documentation" do
    page = File.expand_path("../docs/models.md", __dir__)

    expect(keys("table", "Table.keys_in(#{page.dump})")).to match_array(modelled)
  end

  it "never contradict Ruby, and mostly have something to say" do
    output, status = ruby(File.join(__dir__, "catalogue/run.rb"))

    expect(status).to be_success, output
    total, allowed = output.match(/(\d+) constant examples: (\d+) allowed/).captures.map(&:to_i)
    expect(allowed).to be > total * 0.75
  end

  it "have effect rows beside them, which allow all that Ruby does, and which the verifier follows" do
    output, status = ruby(File.join(__dir__, "catalogue/rows.rb"))

    expect(status).to be_success, output
    rows, followed = output.match(/(\d+) rows of .* (\d+) followed/).captures.map(&:to_i)
    expect(followed).to be > rows * 0.95
  end
end
