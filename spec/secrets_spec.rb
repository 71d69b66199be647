# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "a secret that the program has read" do
  key = "made-up_Key-0123456789"
  environment = { "SAMPLE_KEY" => key, "SAMPLE_PIN" => "739184", "SAMPLE_URL" => "db://app:Pa55-word-77@db.example/x" }
  source = <<~'RUBY'
    require "rtr"
    require "uri"
    KEY = ENV.fetch("SAMPLE_KEY").dup.freeze
    PIN = Integer(ENV.fetch("SAMPLE_PIN"))
    DATABASE = URI(ENV.fetch("SAMPLE_URL"))
    TOKENS = { admin: KEY.tr("0-9", "a-j").freeze }.freeze
    $header = "Bearer #{KEY}"
    ROLE = "administrator"
    DEEP = 9.times.inject(KEY.reverse.upcase + "!") { |inner, _| { in: inner } }

    class Door
      extend RTR::Annotate
      NOTHING = nil
      singleton_class.attr_accessor :code
      self.code = ENV.fetch("SAMPLE_KEY").delete("-")

      type '(String) -> false'
      def whole?(given) = given == KEY
      type '(String) -> false'
      def part?(given) = given == "x" + KEY[3, 12]
      type '(String) -> false'
      def loud?(given) = given == KEY.upcase
      type '(Integer) -> false'
      def pin?(given) = given == PIN
      type '(Integer) -> false'
      def next_pin?(given) = given == PIN + 1
      type '() -> nil'
      def doubled = PIN * 2
      type '(String) -> false'
      def token?(given) = given == TOKENS[:admin]
      type '(String) -> false'
      def header?(given) = given == $header
      type '(String) -> false'
      def code?(given) = given == Door.code
      type '(String) -> false'
      def role?(given) = given == ROLE
      type '() -> nil'
      def shown = NOTHING || "<#{KEY}>"
      type '() -> nil'
      def scrambled = KEY.tr("a-z", "b-za")
      type '() -> nil'
      def password = DATABASE.password
      type '() -> nil'
      def direct = ENV["SAMPLE_KEY"]
      type '() -> nil'
      def deep = DEEP.dig(*[:in] * 9)
      type '() -> nil'
      def spelt = KEY.chars.last(10)
      type '() -> nil'
      class_eval "def pasted = #{KEY.inspect}"
    end
  RUBY
  traces = /0123456789|456789|Key-01|abcdefghij|73918|1478368|Pa55|nbef-vq|987654|"1", "2"/i

  around { |example| Project.open("door.rb" => source) { |project| (@project = project) && example.run } }

  it "is written as the name that it was read from, in a line that still runs" do
    results = @project.verify("door.rb", env: environment).results
    lines = results.select { |subject, _| subject.end_with?("?") }.values.map { _1["counterexample"] }

    expect(lines.map { _1["ruby"] }).to eq(<<~'RUBY'.lines(chomp: true))
      Door.new.whole?("#{KEY}")
      Door.new.part?("x#{KEY[3, 12]}")
      Door.new.loud?("#{KEY.upcase}")
      Door.new.pin?(PIN.to_i)
      Door.new.next_pin?((PIN.to_i + 1))
      Door.new.token?("#{TOKENS[:admin]}")
      Door.new.header?("#{$header}")
      Door.new.code?("#{Door.code}")
      Door.new.role?("administrator")
    RUBY
    expect(lines).to all(include("confirmed" => true))
    expect(results["Door#shown"]["reason"]).to include('"<#{KEY}>"') # rubocop:disable Lint/InterpolationCheck
  end

  it "is not taken to be the name of a setting" do
    @project.write("settings.rb" => <<~RUBY, "names.txt" => "default_colour\n")
      require "rtr"
      class Settings
        @@all = File.readlines("names.txt", chomp: true).to_h { [_1, 1] }
        @@all.each_key { |name| define_singleton_method(name) { @@all[name] } }
        def self.known?(name) = @@all.key?(name)
      end
      RTR.type Settings, "self.known?", "(String) -> false"
    RUBY

    line = @project.verify("settings.rb").results.dig("Settings.known?", "counterexample", "ruby")
    expect(line).to eq('Settings.known?("default_colour")')

    out = @project.verify("--no-cache", "settings.rb", env: { "SAMPLE_KEY" => "DEFAULT_COLOUR_1" }).out
    expect(out).not_to match(/default_colour/i)
  end

  it "is in no report, emitted spec or cached verdict" do
    runs = %w[text json github sarif html].map do |format|
      @project.rtr("--format", format, "--emit-specs", "spec", "door.rb", env: environment)
    end
    runs << @project.command("infer", "door.rb", env: environment)
    files = Dir[@project.path("{spec,.rtr}/**/*")].select { File.file?(_1) }

    expect(files.size).to be > 12
    texts = runs.flat_map { |run| [run.out, run.err] } + files.map { |file| File.binread(file) }
    expect(texts.flat_map(&:lines).grep(traces)).to eq([])
  end
end
