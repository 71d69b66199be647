# frozen_string_literal: true

require_relative "support/project"

# The samples are as a released build wrote them. Never write them again: add those of a new version beside them.
RSpec.describe "a file of version 1" do
  let(:project) { Project.new }
  let(:stored) { ".rtr/contracts.json" }
  let(:recording) { sample("recording_v1.json") }
  let(:journal) { sample("recording_v1.json.journal") }
  let(:journaled) { facts(*journal.strip.lines) }

  after { project.remove }

  def sample(name) = File.read(File.join(__dir__, "fixtures", name))

  # Each call of a method, type of a field, and part of a class's description.
  def facts(*texts)
    texts.map { JSON.parse(_1) }.flat_map do |document|
      methods = document["methods"].flat_map { [_1.except("calls", "subject", "signatures")].product(_1["calls"]) }
      fields = document["fields"].flat_map { [_1.except("types")].product(_1["types"]) }
      methods + fields + document["classes"].flat_map { |name, parts| [name].product(parts.to_a) }
    end.uniq
  end

  def opened = facts(project.command("contracts", "--format", "json").out)

  it "opens whole, if it is a baseline" do
    project.write("lib/clock.rb" => sample("clock.rb"), ".rtr/baseline.json" => sample("baseline_v1.json"))
    expect(project.rtr("--strict").status).to eq(0)
    project.rtr("--update-baseline", "--only", "tick")
    expect(JSON.parse(project.read(".rtr/baseline.json"))["verdicts"])
      .to eq("Clock#back" => "refuted", "Clock#tick" => "proved", "Clock#year" => "unknown")
  end

  it "opens whole, if it is a recording" do
    project.write(stored => recording)
    expect(opened).to match_array(facts(recording))
  end

  it "opens whole, if it is a journal" do
    project.write("#{stored}.journal" => journal)
    expect(opened).to match_array(journaled)
  end

  it "loses nothing when the journal is folded into the recording" do
    project.write(stored => recording, "#{stored}.journal" => journal)
    project.command("record", "--", "true")
    expect(Dir.children(project.path(".rtr"))).to eq(["contracts.json"])
    expect(opened).to match_array(facts(recording) | journaled)
  end
end
