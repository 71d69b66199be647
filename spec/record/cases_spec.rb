# frozen_string_literal: true

require "rbs"
require "set"
require_relative "helper"

# Each `# sig: SUBJECT: TYPE` in a case is compared with the printed RBS, by meaning and not by spelling.
RSpec.describe "recording a case" do
  include_context "with a project to record"

  def members(rbs)
    parsed = RBS::Parser.parse_signature(rbs)
    (parsed.first.is_a?(RBS::Buffer) ? parsed.last : parsed).each_with_object({}) do |declaration, found|
      declaration.members.grep(RBS::AST::Members::InstanceVariable) do |member|
        found["#{declaration.name}#{member.name}"] = choices(member.type)
      end
      declaration.members.grep(RBS::AST::Members::MethodDefinition) do |member|
        found["#{declaration.name}#{member.kind == :singleton ? "." : "#"}#{member.name}"] = overloads(member)
      end
    end
  end

  # From each way of calling it to its results, so that `(A | B) -> C` equals `(A) -> C | (B) -> C`.
  def overloads(member)
    types = member.respond_to?(:overloads) ? member.overloads.map(&:method_type) : member.types
    types.map { |type| table(type.type, type.block && table(type.block.type, nil)) }.reduce(:merge)
  end

  def table(function, block)
    fixed = function.required_positionals + function.trailing_positionals + function.required_keywords.values
    others = [function.optional_positionals, [function.rest_positionals], [function.rest_keywords]]
    shape = [function.required_keywords.keys, others.map { |list| list.compact.map { choices(_1.type) } }, block]
    [shape].product(*fixed.map { choices(_1.type).to_a }).to_h { |call| [call, choices(function.return_type)] }
  end

  def choices(type)
    case type
    when RBS::Types::Union then type.types.map { choices(_1) }.reduce(:|)
    when RBS::Types::Optional then choices(type.type) | ["nil"]
    else Set[type.to_s]
    end
  end

  def label(subject,
            text)
    members("class Label\n#{subject.include?("@") ? "@it" : "def it"}: #{text}\nend").values.first
  end

  Dir[File.join(__dir__, "cases/*.rb")].each do |path|
    it "gives the signatures in #{File.basename(path)}" do
      expect(rtr("record", "--", RbConfig.ruby, path)).to have_attributes(status: 0, err: "")
      printed = members(rtr("contracts").out)
      labels = File.read(path, encoding: "UTF-8").scan(/# sig: (\S+): (.+)/)
      expect(labels).not_to be_empty
      labels.each { |subject, text| expect([subject, printed[subject]]).to eq([subject, label(subject, text)]) }
    end
  end
end
