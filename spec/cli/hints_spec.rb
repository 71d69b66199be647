# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "a newcomer's slip" do
  let(:project) { Project.new("lib/shop.rb" => "class Shop\n  def mean(xs) = xs.sum / xs.size\nend\n") }

  # The specs may themselves be run by Bundler.
  before { project.environment = { "RUBYOPT" => nil, "BUNDLE_GEMFILE" => nil, "BUNDLER_SETUP" => nil } }
  after { project.remove }

  def be_refused(text) = have_attributes(status: 2, err: include(text))

  it "of leaving out `extend RTR::Annotate` is named" do
    project.write("a.rb" => "class A\n  type '() -> nil'\nend", "b.rb" => "nil.type")
    expect(project.rtr("a.rb")).to be_refused("hint: write `extend RTR::Annotate` in A,")
    expect(project.rtr("b.rb").err).to match(/\Artr: b.rb:1: undefined method .*\n\z/)
  end

  it "of leaving out `bundle exec` is named, where there is a Gemfile that is not in use" do
    project.write("lib/shop.rb" => "require 'only_in_the_bundle'")
    expect(project.rtr.err).to include("cannot load such file").and(satisfy { !_1.include?("hint") })

    project.write("Gemfile" => "")
    expect(project.rtr).to be_refused("try `bundle exec rtr`")
    expect(project.rtr("-r", "only_in_the_bundle")).to be_refused("try `bundle exec rtr`")
    expect(project.command("check", "--", "only-in-the-bundle")).to be_refused("try `bundle exec rtr`")
    expect(project.ruby("-rbundler", Project::EXECUTABLE, "verify").err).not_to include("hint")
  end

  %w[verify check suggest infer profile contracts].each do |command|
    it "in the format of `rtr #{command}` gets the list of formats" do
      expect(project.command(command, "--format=xml")).to have_attributes(status: 2, err: /takes one of: .*json/)
    end
  end

  it "in asking for help gets that help" do
    expect(project.command("help", "verify")).to have_attributes(status: 0, out: project.rtr("--help").out)
    expect(project.command("help", "help")).to have_attributes(status: 0, out: /\AUsage: rtr COMMAND/)
  end

  it "in the name of a command gets the command that was meant" do
    expect(project.command("verfy")).to be_refused("try `rtr verify`")
    expect(project.command("lib/shop.rb")).to be_refused("run `rtr verify lib/shop.rb`")
  end

  it "in giving the test command is explained" do
    expect(project.command("check", "true")).to be_refused("as in `rtr check -- true`")
    expect(project.command("check", "--", "ruby -e1")).to be_refused("leave out the quotes")
    expect(project.command("check", "--", "false")).to be_refused("none of the project's files (exit status 1)")
  end

  it "of skipping a step gets that step" do
    expect(project.rtr).to be_refused("`rtr suggest` writes contracts")
    expect(project.command("contracts"))
      .to be_refused("rtr: .rtr/contracts.json: there is no such recording\n  hint: `rtr record")
  end

  it "in a contract does not keep `rtr check` from running the tests" do
    project.write("test.rb" => <<~RUBY)
      require "rtr"
      require "./lib/shop"
      RTR.type Shop, :mean, '(Array<Integer>) -> Integer', verify: :now
      Shop.new.mean([1, 2])
    RUBY
    run = project.command("check", "--", RbConfig.ruby, "test.rb")
    expect(run).to have_attributes(status: 1, err: "", out: include("how a call that the tests make"))
  end
end
