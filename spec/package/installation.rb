# frozen_string_literal: true

require_relative "../support/project"
require_relative "../../rakelib/packages"

# A project outside the checkout, whose only gems are those installed into it.
RSpec.shared_context "with an empty gem home" do
  let(:project) do
    Project.new("lib/clock.rb" => File.read(File.expand_path("../fixtures/clock.rb", __dir__)),
                "lib/needs_z3.rb" => 'RTR.property("square", "(Integer)") { |number| number * number >= 0 }')
  end
  let(:env) do
    ENV.keys.grep(/\A(BUNDLE|RUBY)/).to_h { [_1, nil] }.merge(%w[GEM_HOME GEM_PATH].to_h { [_1, project.path("gems")] })
  end
  let(:verdicts) do
    { "Clock#tick" => "proved", "Clock#back" => "refuted", "Clock#year" => "unknown", "square" => "proved" }
  end

  after { project.remove }

  def succeed(*command, env: self.env)
    project.run(*command, env:).tap { |run| expect(run.status).to eq(0), run.out + run.err }
  end

  def install(gem) = succeed(RbConfig.ruby, "-S", "gem", "install", "--local", "--no-document", gem)

  def installed_command = project.path("gems/bin/rtr")

  def installed_verdicts = project.run(installed_command, "verify", "--format", "json", env:).verdicts
end
