# frozen_string_literal: true

require "rbs"

# RBS in a form where neither the order of overloads and of unions matters, nor how overloads are grouped.
class RBSTable
  def self.expected(subject, text)
    field = subject.include?("@")
    new("class It\n#{field ? "@it" : "def it"}: #{text}\nend")[field ? "It@it" : "It#it"]
  end

  def initialize(rbs)
    @entries = {}
    parsed = RBS::Parser.parse_signature(rbs)
    (parsed.first.is_a?(RBS::Buffer) ? parsed.last : parsed).each { |declaration| add(declaration, nil) }
  end

  def [](subject) = @entries[subject]

  private

  def add(node, outer)
    case node
    when RBS::AST::Members::InstanceVariable then @entries["#{outer}#{node.name}"] = members(node.type)
    when RBS::AST::Members::MethodDefinition
      overloads = node.respond_to?(:overloads) ? node.overloads.map(&:method_type) : node.types
      @entries["#{outer}#{node.singleton? ? "." : "#"}#{node.name}"] = overloads.flat_map { calls(_1) }.uniq.sort
    else node.members.each { add(_1, [*outer, node.name].join("::")) } if node.respond_to?(:members)
    end
  end

  # Each combination of the required arguments, with each result.
  def calls(overload)
    function = overload.type
    others = function.update(required_positionals: []).param_to_s
    required = function.required_positionals.map { |parameter| members(parameter.type) }
    block = overload.block&.then { "#{_1.required} #{_1.type.param_to_s} -> #{_1.type.return_to_s}" }
    [others].product(*required, [block.to_s], members(function.return_type))
  end

  def members(type)
    case type
    when RBS::Types::Union then type.types.flat_map { members(_1) }.sort
    when RBS::Types::Optional then [*members(type.type), "nil"].sort
    when RBS::Types::ClassInstance then ["#{type.name}#{type.args.map { members(_1) }}"]
    else [type.to_s]
    end
  end
end
