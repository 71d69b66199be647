# frozen_string_literal: true

require_relative "soak/shapes"
require_relative "support/project"

# Each limit of docs/limits.md, from both sides. `rake soak:limits` measures what an input below one costs.
RSpec.describe "a limit" do
  let(:project) { Project.new }

  after { project.remove }

  def verify(files) = project.tap { _1.write(files) }.verify("a.rb")

  def proved = have_attributes(status: 0, verdicts: { "A#a" => "proved" })

  def refused(message) = have_attributes(status: 2, err: include(message))

  def unknown(reason) = have_attributes(results: { "A#a" => include("verdict" => "unknown", "reason" => reason) })

  # A file with a hole in it takes no room.
  def write_huge(name) = project.write(name => "").then { File.truncate(project.path(name), 1 << 36) }

  it "holds for the length of an annotation" do
    expect(verify(Shapes.annotated("(Integer) -> Integer".ljust(16_384)))).to proved
    expect(verify(Shapes.annotated("(Integer) -> Integer".ljust(16_385))))
      .to refused("a.rb:3: A#a: the signature is longer than 16384 bytes")
  end

  it "holds for the nesting of types, and of a refinement" do
    nested = ->(depth) { Shapes.annotated("(#{"Array<" * depth.pred}Integer#{">" * depth.pred}) -> Array") }
    expect(verify(nested.call(24))).to proved
    expect(verify(nested.call(25))).to refused("a.rb:3: A#a: types are nested more than 24 deep")
    expect(verify(Shapes.annotated("(Integer x { #{"!" * 500}x }) -> Integer"))).to refused("nested too deeply")
  end

  it "holds for aliases, however short they are to write" do
    expect(verify(Shapes.aliased(31) { _1 })).to proved
    expect(verify(Shapes.aliased(5000) { _1 })).to refused("aliases are nested more than 32 deep")
    expect(verify(Shapes.aliased(30) { "#{_1} or #{_1}" })).to refused("with its aliases written out")
  end

  it "holds for the size of a source file" do
    commented = ->(size) { Shapes.annotated("(Integer) -> Integer", rest: "#" * size) }
    expect(verify(commented.call(2_000_000))).to proved
    expect(verify(commented.call(2_100_000))).to unknown(/is in a file larger than 2 MB/)
    write_huge("a.rb")
    expect(project.command("profile", "a.rb")).to refused("a.rb:1: error: the file is larger than 2 MB")
  end

  it "holds for the nesting of code, and of RBS" do
    expect(verify(Shapes.plain("x#{" + 1" * 390}"))).to proved
    expect(verify(Shapes.plain("x#{" + 1" * 410}"))).to unknown(/nested too deeply \(line 4\)/)
    project.write("sig/a.rbs" => "\ntype a = #{"[" * 1_500_000}")
    expect(project.command("profile", "a.rb")).to refused("brackets are nested more than 200 deep at line 2")
  end

  it "holds for the constants that a method computes" do
    expect(verify(Shapes.plain("(y = 3; #{"y *= y; " * 10})"))).to proved
    expect(verify(Shapes.plain("(y = 3; #{"y *= y; " * 40})"))).to unknown(/too many/)
    expect(verify(Shapes.plain("(y = 'a'; #{"y += y; " * 40})"))).to unknown(/too many/)
  end

  it "holds for the time of a subject, which RTR_TIMEOUT sets" do
    project.write(Shapes.plain("(1..x).sum { _1 * _1 }"))
    expect(project.verify("a.rb", env: { "RTR_TIMEOUT" => "0.001" })).to unknown(/time limit of 0.001 s/)
    expect(project.verify("a.rb", env: { "RTR_TIMEOUT" => "soon" }))
      .to refused('RTR_TIMEOUT must be a positive number of seconds, not "soon"')
  end

  it "holds for a recording and its journal" do
    %w[a.json b.json.journal].each do |name|
      write_huge(name)
      recording = name.delete_suffix(".journal")
      expect(project.command("contracts", recording)).to refused("#{recording}: a recording may have at most 64 MB")
    end
  end

  it "holds for a baseline" do
    write_huge(".rtr/baseline.json")
    expect(verify(Shapes.plain("x"))).to refused(".rtr/baseline.json: it is larger than 32 MB")
    expect(verify(".rtr/baseline.json" => "[" * 100_000)).to refused(".rtr/baseline.json: it is not valid JSON")
  end

  it "holds for an entry of the cache, which is replaced" do
    verify(Shapes.plain("x"))
    Dir.glob(".rtr/cache/*", base: project.directory).each { write_huge(_1) }
    expect([verify({}).fresh, verify({}).fresh]).to eq([["A#a"], []])
  end
end
