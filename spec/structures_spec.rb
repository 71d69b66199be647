# frozen_string_literal: true

require_relative "support/project"

# Each twin is one edit: the subject that it breaks, the text to find, and the text to put there.
RSpec.describe "structures with predicates" do
  def with_copy(path, &) = Project.open({ "structure.rb" => File.read(File.join(Project::ROOT, path)) }, &)

  def expect_refuted(project, twins)
    twins.each { |_, from, to| project.edit("structure.rb", from, to) }
    results = project.verify("structure.rb").results
    confirmed = results.select { |_, result| result.dig("counterexample", "confirmed") }

    expect(confirmed.keys.map { _1[/[^#.]+\z/] }).to include(*twins.map(&:first))
  end

  {
    "singly_linked" => [
      ["size", "count += 1", "count += node.next ? 1 : 2"],
      ["ending_in", "node.next = ending_in(node.next, value)", "node.next = ending_in(nil, value)"],
      ["reversed", "rest.next = done", "rest.next = done || rest"]
    ],
    "doubly_linked" => [
      ["unshift", "@first ? @first.prev = node : @last = node", "@last ||= node"],
      ["shift", "@first.prev = nil : @last = nil", "@first.prev = nil : nil"],
      ["drop_second", "third.prev = @first :", "third.prev = third :"]
    ],
    "sorted_list" => [
      ["include?", "!node.nil? && node.value == value", "!node.nil?"],
      ["min", "@head&.value", "(@head&.next || @head)&.value"],
      ["with", " if value > node.value", ""]
    ],
    "search_tree" => [
      ["add", "elsif key > tree.key", "else"],
      ["member?", "key < tree.key ? member?", "key > tree.key ? member?"],
      ["min", "min(tree.left) : tree.key", "tree.left.key : tree.key"],
      ["rotate_right", "tree.left = top.right", "tree.left = nil"]
    ],
    "priority_queue" => [
      ["pop", "@front = entry&.next", "@front = entry&.next&.next"],
      ["with", "priority > entry.priority", "priority < entry.priority"]
    ],
    "key_value_map" => [
      ["get", "get(pair.next, key)", "get(pair.next&.next, key)"],
      ["put", "pair.value = value", "pair.value += value"],
      ["delete", "return pair.next if", "return if"]
    ]
  }.each do |name, twins|
    it "proves the #{name.tr("_", " ")} in the examples, and refutes its twins" do
      with_copy("examples/structures/contracts/#{name}.rb") do |project|
        expect(project.verify("structure.rb").verdicts.values).to all(eq("proved"))
        expect_refuted(project, twins)
      end
    end
  end

  {
    "list_operations" => [
      ["append", "@next ? @next.append(weight) : @next = Bead.new(weight)", "@next = Bead.new(weight)"],
      ["sum", "sum += node.weight", "sum += node.weight.abs"],
      ["include?", "include?(head.next, x))", "include?(head.next&.next, x))"],
      ["at", "index == 0 ?", "index <= 1 ?"],
      ["last", "last(head.next) :", "head.next.weight :"],
      ["heaviest", "heaviest(head.next)].max", "heaviest(head.next)].min"],
      ["copy", "copy(head.next))", "head.next)"],
      ["double", "double(head.next)", "double(head.next&.next)"],
      ["remove", "head.next = remove(head.next, x)", "remove(head.next, x)"],
      ["purge", "return purge(head.next, x) if", "return head.next if"],
      ["insert", "head.next = insert(head.next, x)", "head.next = Bead.new(x, head.next)"],
      ["insert_above", "insert_above(head.next, head.weight, x)", "Bead.new(x, head.next)"],
      ["swap", "head.next = second.next", "head.next = nil"],
      ["onto", "onto(following, rest)", "onto(following, done)"],
      ["zip", "zip(b, a.next)", "zip(b, nil)"],
      ["build", "Bead.new(made, head)", "Bead.new(made)"],
      ["from", "Bead.new(weights[index], head)", "Bead.new(weights[0], head)"],
      ["to_a", "found << node.weight", "found.unshift(node.weight)"],
      ["add_up", "head.weight + add_up", "head.weight - add_up"],
      ["clear_all", "clear_all(head.next)", "clear_all(nil)"]
    ],
    "tree_operations" => [
      ["count", "1 + count(tree.right)", "1"],
      ["height", "1 + [height", "2 + [height"],
      ["mirror", "left = mirror(tree.left)", "left = tree.left"],
      ["drop_least", "return tree.right if", "return if"],
      ["delete", "return tree.left || tree.right", "return tree.left"],
      ["meld", "if b.key < a.key", "if b.key > a.key"],
      ["member?", "key < tree.key ? tree.left", "key > tree.key ? tree.left"]
    ]
  }.each do |name, twins|
    it "refutes the twins of cases/heap/#{name}.rb" do
      with_copy("spec/cases/heap/#{name}.rb") { |project| expect_refuted(project, twins) }
    end
  end
end
