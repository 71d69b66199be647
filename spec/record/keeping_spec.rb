# frozen_string_literal: true

require_relative "helper"

RSpec.describe "recorded contracts" do
  include_context "with a project to record"

  let(:shop) { <<~RUBY }
    module Shop
      class String; end
      class Gateway; end
      class Vault; def open = 1; end
      private_constant :Vault
      class Till
        def self.type = :own
        def open?(hour = 9) = hour > 8
        def label(text) = text
        def pay(gateway) = nil
        def vault = Vault.new.tap(&:open)
        def head(items) = items.first
      end
    end
  RUBY

  before do
    project.write("lib/shop.rb" => shop, "lib/extra.rb" => "class Extra; def one = 1; end")
    project.write("spec/shop_spec.rb" => <<~RUBY)
      require "shop"
      require "extra"
      class Fake < Shop::Gateway; def helper = 1; end
      RSpec.describe(Shop::Till) do
        it do
          [subject.open?, subject.label("a"), subject.vault, subject.head([1]), Fake.new.helper, Extra.new.one]
          [Fake.new, instance_double(Shop::Gateway), instance_double("Shop::Gateway")].each { subject.pay(_1) }
        end
      end
    RUBY
    rtr("record", "--", RbConfig.ruby, Project.rspec)
  end

  def unseen_calls(*files)
    calls = "till = Shop::Till.new; p [till.open?(3), till.label(:a), till.head([]), till.head([])]; RTR.verify"
    project.ruby("-rrtr", *files.map { "-r./#{_1}" }, "-e", calls)
  end

  it "name only what the program can name" do
    text = rtr("contracts", "--format", "rtr").out
    expect(text.scan(/Till, :(\S+), '(.*)'/).to_h).to include(
      "open?" => "() -> %bool", "label" => "(::String) -> ::String", "pay" => "(Shop::Gateway) -> nil",
      "vault" => "() -> %any"
    )
    expect(text).not_to match(/Fake|Vault|RSpec/)
  end

  it "load without the parts that the program leaves out, and break no call" do
    project.write("types.rb" => rtr("contracts", "--format", "rtr").out)
    expect(unseen_calls("lib/shop", "types"))
      .to have_attributes(status: 0, out: "[false, :a, nil, nil]\n", err: /\A[^\n]*Till#head[^\n]*\n\z/)
    expect(project.verify("lib", "types.rb").verdicts).to include("Shop::Till#head" => "refuted")
  end

  it "are inserted under the given paths, and need no gem to load" do
    expect(rtr("contracts", "--insert", "lib/shop.rb").out).to match(%r{\Alib/shop.rb: 5 methods\nwrote .* above 5})
    expect(project.run(RbConfig.ruby, "lib/shop.rb")).to have_attributes(status: 0, err: "")
    expect(unseen_calls("lib/shop")).to have_attributes(status: 0, out: "[false, :a, nil, nil]\n")
  end

  it "leave a file its owner, where the user may choose that" do
    owner = Process.uid.zero? ? 1234 : Process.uid
    File.chown(owner, nil, project.path("lib/shop.rb"))
    expect { rtr("contracts", "--insert") }.to change { project.read("lib/shop.rb") }
    expect(File.stat(project.path("lib/shop.rb")).uid).to eq(owner)
  end
end
