# frozen_string_literal: true

require_relative "support/project"

# spec/clients/browser.rb has the page's behaviour.
RSpec.describe "--format html" do
  source = <<~RUBY
    class A
      # @rtr (String s) -> true
      def fine?(s) = s != "<b>"

      # @rtr () -> 1
      # @rtr verify: false
      def trusted = 1

      # café
      def odd = 1.upcase
    end
  RUBY

  def page(command, text)
    Project.open("lib/a.rb" => text) { _1.command(command, "--format", "html").out[%r{<main>.*</main>}m] }
  end

  it "has each method with its kind, and escapes source and values" do
    html = page("verify", source)
    expect(html.scan(/data-kinds="(\w+)"/).flatten).to eq(%w[refuted unverified unannotated])
    expect(html).to include("<mark>s != &quot;&lt;b&gt;&quot;</mark>", "A.new.fine?(&quot;&lt;b&gt;&quot;)")
    expect(page("verify", "\uFEFF#{source.gsub("\n", "\r\n")}")).to eq(html)
    expect(page("verify", "# coding: iso-8859-1\n#{source}".encode("ISO-8859-1"))).to include("café")
  end

  it "shows the findings of rtr check" do
    expect(page("check", source)).to include("<mark>def odd = 1.upcase</mark>", "NoMethodError")
  end
end
