# frozen_string_literal: true

require_relative "support/project"

RSpec.describe "a source file" do
  source = <<~RUBY
    require "rtr"
    class Horlogé
      extend RTR::Annotate

      type <<~SIGNATURE
        (Integer größe {
           0 <= größe < 60 # seconds
        }) -> Integer r { 0 <= r < 60 }
      SIGNATURE
      def arrière(größe) = "é".then { größe - _1.size }

      type '() -> String r { r.size == 4 }'
      def note = <<~TEXT
        a
        é
      TEXT
    end
  RUBY
  name = "dé jà/读 a.rb"
  c_locale = { "LANG" => "C", "LC_ALL" => "C" }

  {
    "with CRLF, a byte order mark and tabs" => "\uFEFF#{source.gsub("\n", "\r\n").gsub(/^  /, "\t")}",
    "with other bytes in a comment and after __END__" => "# caf\xE9\n#{source}__END__\n\xFF\xFE"
  }.each do |how, text|
    it "is read #{how}, under the C locale" do
      Project.open(name => text) do |project|
        runs = Array.new(2) { project.verify(name, env: c_locale) }
        expect(runs).to all(have_attributes(verdicts: { "Horlogé#arrière" => "refuted", "Horlogé#note" => "proved" }))
        expect(runs.last.results["Horlogé#arrière"])
          .to include("file" => name, "cached" => true, "counterexample" => include("inputs" => { "größe" => "0" }))

        # Loaded before the gem, its text has to come from the disk.
        script = "load ARGV[0]; RTR.configuration.on_refuted = proc {}; p RTR.verify.map(&:verdict)"
        expect(project.ruby("-e", script, name, env: c_locale).out).to eq("[:refuted, :proved]\n")
      end
    end
  end

  it "is shown the same with a byte order mark before the fault or a comment" do
    contract = %(RTR.type Object, :share, "(Integer) -> Integer"\n)
    ["def share(n) = 1 / n\n", "# rtr:ignore accidental-error known\ndef share(n) = 1 / n\n"].each do |code|
      shown = ["", "\uFEFF"].map do |mark|
        Project.open("a.rb" => mark + code + contract) do |project|
          columns = project.rtr("--no-cache", "--format", "sarif", "a.rb").out.scan(/Column.*/)
          [project.rtr("a.rb").out.sub(/[\d.]+ m?s$/, ""), columns]
        end
      end
      expect(shown.last).to eq(shown.first).and start_with(include("^^^^^ raises"))
    end
  end

  it "in another encoding is still checked, and is verified where that makes no difference" do
    Project.open("a.rb" => <<~RUBY.encode("ISO-8859-1")) do |project|
      # encoding: iso-8859-1
      class Till
        extend RTR::Annotate
        type '() -> String r { r != "_" }'
        def sign = "£"
        type '(Integer) -> Integer'
        def plain(pence) = pence # £
        type '(Integer) -> Integer'
        def taxé(côut) = côut
      end
    RUBY
      expect(project.verify("a.rb").results.values.map { _1["reason"] || _1["verdict"] })
        .to match([/not written in UTF-8/, "proved", /not written in UTF-8/])
      script = 'load "a.rb"; name = Till.instance_methods(false).grep(/tax/)[0]; p Till.new.send(name, 1); ' \
               "Till.new.send(name, nil)"
      expect(project.ruby("-rrtr", "-e", script)).to have_attributes(out: "1\n", err: include("RTR::ContractError"))
    end
  end
end
