# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "a refuted property" do
  {
    "n * 2 > n" => "`n * 2 > n` is false",
    "m = n + 1\n  [1][m] # may be missing" => "`[1][m]` is nil",
    "n\n    .positive?" => "`n ...` is false",
    "10 / n < 100" => "it raises ZeroDivisionError",
    "eval('n != 1')" => "its block gives false"
  }.each do |body, reason|
    it "is reported as #{reason}, with no word of the contract behind it" do
      Project.open("a.rb" => "RTR.property 'claim', '(Integer)' do |n|\n  #{body}\nend\n") do |project|
        report = project.rtr("a.rb").out
        expect(report).to start_with("  refuted claim: #{reason}")
        expect(report).not_to include("outcome", "raises:")
      end
    end
  end
end
