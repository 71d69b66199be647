# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "the six unannotated structures" do
  let(:project) do
    root = File.join(Project::ROOT, "examples/structures")
    Project.new(Dir.glob("{plain,properties}/*.rb", base: root).to_h { [_1, File.read(File.join(root, _1))] })
  end

  # Between them, those of each structure break a property and let a nil through.
  let(:faults) do
    { "singly_linked" => { "index >= @size" => "index > @size", "done = node\n" => "done ||= node\n" },
      "doubly_linked" => { "if @size == 0" => "if @size < 0", ": @last = node.prev" => ": @first = nil" },
      "sorted_list" => { "!node.nil? && node.value" => "node.value" },
      "search_tree" => { "while node && node.key != key" => "while node.key != key" },
      "priority_queue" => { "before.next && before.next.priority" => "before.next.priority" },
      "key_value_map" => { "return self if pair.nil?" => "" } }
  end

  after { project.remove }

  def specs
    methods = project.command("infer", "--timeout", "120", "--format", "json", "plain").json["methods"]
    methods.to_h { |method| [method["subject"].delete_prefix("Plain::"), method["specs"]] }
  end

  def files(list) = list.map { |item| File.basename(item["file"], ".rb") }.uniq

  def bugs(specs) = specs.values.flatten.select { |spec| spec["kind"] == "bug" }

  it "has their properties proved" do
    expect(project.verify("properties").verdicts.values.tally).to eq("proved" => 18)
  end

  it "infers a success for each method, the errors, and no bug" do
    found = specs

    expect(found.values).to all(include(include("kind" => "success")))
    expect(bugs(found)).to be_empty
    expect(found["SinglyLinked#at"].map { _1.values_at("exception", "post", "pre") })
      .to eq([["IndexError", nil, "(Integer index) { index < 0 || index >= @size }"],
              [nil, "Integer", "(Integer index) { index >= 0 && index < @size }"]])
    expect(found["DoublyLinked#unlink"].first["post"]).to eq("Integer r { r == node.value && @size == old(@size) - 1 }")
  end

  it "finds a fault in each, both ways" do
    faults.each { |name, edits| edits.each { |from, to| project.edit("plain/#{name}.rb", from, to) } }

    expect(files(project.verify("properties").results.values.select { _1["verdict"] == "refuted" }))
      .to match_array(faults.keys)
    expect(files(bugs(specs))).to match_array(faults.keys)
  end
end
