# frozen_string_literal: true

require_relative "../support/project"

RSpec.describe "loading a project" do
  let(:project) { Project.new }
  let(:gemspec) { %(abort "a gemspec is not run"\nGem::Specification.new { |s| s.name = "shop" }\n) }
  let(:entry) { %(module Shop\n  class Base; end\nend\nrequire "shop/cart"\n) }
  let(:shop) { { "lib/shop.rb" => entry, "lib/shop/cart.rb" => annotated("Shop::Cart < Shop::Base") } }

  after { project.remove }

  def annotated(name, body = "0", result: "Integer")
    "class #{name}\n  extend RTR::Annotate\n  type '() -> #{result}'\n  def size = #{body}\nend\n"
  end

  def prove(*classes, status: 0, err: "")
    have_attributes(status:, err:, verdicts: classes.to_h { |name| ["#{name}#size", "proved"] })
  end

  describe "a gem" do
    it "starts at its entry file, with or without a gemspec, whichever part is named" do
      project.write(shop)
      expect([[], ["lib"], ["."], ["lib/shop/cart.rb"]].map { project.verify(*_1) }).to all(prove("Shop::Cart"))
      project.write("shop.gemspec" => gemspec)
      expect(project.verify).to prove("Shop::Cart")
    end

    it "has a dashed name and its own require_paths" do
      project.write("a.gemspec" => gemspec.sub('"shop"', %("shop-pay"\ns.require_paths = %w[src])),
                    "src/shop/pay.rb" => %(module Shop; Base = Class.new; end\nrequire "shop/card"),
                    "src/shop/card.rb" => annotated("Shop::Card < Shop::Base"), "src/setup.rb" => "abort")
      expect(project.verify).to prove("Shop::Card")
    end

    it "has its optional files loaded only for their annotations" do
      project.write(**shop, "shop.gemspec" => gemspec, "lib/shop/railtie.rb" => "class Tie < Rails::Railtie; end",
                            "lib/shop/legacy.rb" => "class Shop::Cart; def size = nil; end",
                            "lib/shop/extra.rb" => annotated("Shop::Extra < Shop::Base"))
      expect(project.verify).to prove("Shop::Cart", "Shop::Extra")
      expect(project.verify("lib")).to have_attributes(status: 2,
                                                       err: %r{lib/shop/railtie.rb:1: uninitialized constant})
    end

    it "does without an autoloaded adapter whose library is missing, unless that has annotations" do
      project.write(**shop, "shop.gemspec" => gemspec, "lib/shop.rb" => %(#{entry}Shop.autoload :Store, "shop/store"),
                            "lib/shop/store.rb" => 'require "not/there"')
      expect([project.verify, project.verify("lib")]).to all(prove("Shop::Cart", err: /store.rb is left out: .*there/))
      project.write("lib/shop/store.rb" => %(require "not/there"\n#{annotated("Shop::Store")}))
      expect(project.verify).to prove("Shop::Cart", status: 2, err: %r{lib/shop/store.rb:1: .*not/there})
    end

    it "is loaded by Zeitwerk, if it uses that" do
      skip "zeitwerk is not installed" if Gem::Specification.find_all_by_name("zeitwerk").empty?
      project.write("shop.gemspec" => gemspec,
                    "lib/shop.rb" => %(require "zeitwerk"\nZeitwerk::Loader.for_gem.setup\nmodule Shop; end),
                    "lib/shop/pay/by/card.rb" => annotated("Shop::Pay::By::Card < Shop::Till"),
                    "lib/shop/till.rb" => "class Shop::Till; def open = 1; end")
      expect([project.verify, project.verify("lib")]).to all(prove("Shop::Pay::By::Card"))
      expect(project.command("infer", "--format",
                             "json").json["methods"]).to match [include("subject" => "Shop::Till#open")]
    end
  end

  it "tries a file again once what it needs has loaded" do
    project.write("code/a.rb" => annotated("A < B"), "code/b.rb" => "class B < C; end", "code/c.rb" => "class C; end")
    expect(project.verify("code")).to prove("A")
  end

  it "leaves out tests unless they are named" do
    project.write(**shop, "spec/support/fake.rb" => annotated("Fake"), "lib/shop/cart_spec.rb" => "RSpec.describe(1)",
                          "lib/shop/ab_test.rb" => annotated("AbTest"), "lib/shop/test/kit.rb" => annotated("Kit"))
    expect(project.verify(".")).to prove("Shop::Cart", "AbTest", "Kit")
    expect(project.verify("spec")).to prove("Fake")
  end

  describe "--exclude" do
    before { project.write(**shop, "lib/shop/old/till.rb" => "abort\n(", "lib/clock.rb" => annotated("Clock")) }

    it "takes a file, a directory or a glob" do
      runs = %w[lib/shop/old/till.rb ./lib/shop/old/ old t*.rb lib/**/old/*].map { project.verify("--exclude", _1) }
      expect(runs).to all(prove("Shop::Cart", "Clock"))
    end

    it "gives no verdict for a file that another requires, and keeps its entries in the baseline" do
      project.rtr("--exclude", "old", "--update-baseline")
      expect(project.verify("--exclude", "old", "--exclude", "cart.rb")).to prove("Clock")
      expect { project.rtr("--exclude", "{old,clock.rb}", "--update-baseline") }
        .not_to change { project.read(".rtr/baseline.json") }
    end

    it "is taken by the other commands" do
      project.write("lib/a.rb" => "def kept = 1\nkept", "lib/b.rb" => "def dropped = nil.size\ndropped rescue 1")
      project.command("record", "--", RbConfig.ruby, "-e", "load 'lib/a.rb'; load 'lib/b.rb'")
      runs = %w[infer profile contracts].map { project.command(_1, "--exclude", "old", "--exclude", "b.rb") }
      expect(runs).to all(have_attributes(status: 0, out: include("kept").and(satisfy { !_1.include?("dropped") })))
    end
  end

  describe "a file that cannot load" do
    before { project.write(shop) }

    ["raise 'no'", "def (", "exit", "exit!(0)", "exec('true')", "Process.daemon",
     "Process.exit!(true) if fork"].each do |text|
      it "is reported and the rest go on, after `#{text}`" do
        project.write("lib/a.rb" => text)
        expect(project.verify).to prove("Shop::Cart", status: 2,
                                                      err: %r{\Artr: lib/a.rb:1: .*not every file loaded\n\z}m)
      end
    end

    it "is reported once, and costs only what needs it" do
      project.write("lib/a.rb" => "raise 'no'\nclass Price; end", "lib/b.rb" => "require 'a'",
                    "lib/c.rb" => annotated("C", "nil", result: "Price or nil") + annotated("D", "nil"),
                    "lib/e.rb" => "#{annotated("E", "later")}require 'a'\nclass E; def later = 1; end")
      run = project.verify
      expect(run.verdicts).to eq("Shop::Cart#size" => "proved", "D#size" => "refuted", "E#size" => "unknown")
      expect(run.err.lines).to match [/a.rb:1: no/, /c.rb:3: C#size: .*Price/, /not every file/]
    end

    it "leaves the baseline as it is" do
      project.write("lib/a.rb" => annotated("A"))
      project.rtr("--update-baseline")
      project.write("lib/a.rb" => "raise 'no'")
      expect { expect(project.rtr("--update-baseline").status).to eq(2) }.not_to change {
                                                                                   project.read(".rtr/baseline.json")
                                                                                 }
    end

    it "does not stop `rtr infer`" do
      project.write("lib/a.rb" => "raise 'no'", "lib/b.rb" => "def one = 1")
      expect(project.command("infer")).to have_attributes(status: 2, out: /Object#one/, err: /a.rb:1: no/)
    end
  end
end
