# frozen_string_literal: true

require "selenium-webdriver"
require_relative "../support/project"

# `rake test:clients` installs the browser, and runs this.
RSpec.describe "--format html in a browser" do
  attack = "</script><img src=x onerror=document.title=1>&amp;"

  let(:project) { Project.new("lib/plain.rb" => "class Plain\n  def idle = 1\nend\n", "lib/clock.rb" => <<~RUBY) }
    class Clock
      # @rtr (Array<Integer> xs) -> Integer
      def push(xs) = (xs << 1).size

      # @rtr (String s) -> true
      def fine?(s) = s != "#{attack}"

      # @rtr () -> Integer
      def guess = binding.eval("1")
    end
  RUBY

  let(:browser) do
    flags = %w[--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
               --disable-component-update --disable-sync --window-size=1200,800]
    options = Selenium::WebDriver::Chrome::Options.new(args: flags + (Process.euid.zero? ? ["--no-sandbox"] : []))
    Selenium::WebDriver.for(:chrome, options:)
  end

  before do
    project.write("page.html" => project.rtr("--format", "html").out)
    browser.get("file://#{project.path("page.html")}")
  end

  after do
    browser.quit
    project.remove
  end

  def shown(selector) = browser.find_elements(css: selector).select(&:displayed?).map(&:text)

  it "shows each verdict in its place, and keeps source and values as text" do
    expect(shown("header label")).to eq(["1 refuted", "1 undecided", "1 proved", "1 unannotated"])
    expect(shown(".method.refuted mark")).to eq([%(s != "#{attack}")])
    expect(shown(".result.refuted").first).to include(%(Clock.new.fine?("#{attack}")))
    expect(shown(".result.proved").first).to include("assuming", "frozen")
    expect([browser.find_elements(css: "img"), browser.title]).to match([[], end_with("verdicts")])
  end

  it "filters by verdict and by name" do
    %w[refuted undecided proved].each { |kind| browser.find_element(css: "[value=#{kind}]").click }
    expect([shown(".line"), shown("nav a span:first-child")]).to eq([["  def idle = 1"], ["lib/plain.rb"]])

    browser.find_element(css: "[value=proved]").click
    browser.find_element(css: "[type=search]").send_keys("clock#pu")
    expect(shown(".result p")).to eq(["proved Clock#push"])
    browser.find_element(css: "[type=search]").send_keys("zz")
    expect(shown("#nothing")).to eq(["No method to show."])
  end
end
