# frozen_string_literal: true

$LOAD_PATH.unshift(File.expand_path("../lib", __dir__))
require "rtr"

# The manual's tables of codes and assumptions, which are made from the enums in rust/ir.
module Tables
  PAGES = %w[codes trust].map { |name| File.expand_path("../docs/#{name}.md", __dir__) }.freeze
  # A table stands after a comment that names it, and runs to the next blank line.
  TABLE = /^<!-- rake tables: (\w+) -->\n\K(?:\|.*\n)*/

  class << self
    # The page as it should be.
    def fresh(page) = File.read(page, encoding: "UTF-8").gsub(TABLE) { public_send(Regexp.last_match(1)) }

    def refutations = index(true)

    def undecided = index(false)

    def premises
      rows = RTR::Vocabulary.premises.map { [_1[:code], sentence(_1[:wording]), _1[:when]] }
      table(["Code", "Premise", "The method"], rows)
    end

    def assumptions
      rows = RTR::Vocabulary.assumptions.map do |entry|
        [entry[:code], entry[:wording].gsub(/`?\{(\w+)\}`?/, '*\1*'), entry[:when], entry[:enforced] ? "no" : "yes"]
      end
      table(["Code", "Assumption", "When", "All checks stay"], rows)
    end

    private

    # Each code links to its own section.
    def index(refutes)
      rows = RTR::Vocabulary.codes.select { _1[:refutes] == refutes }.map { _1.values_at(:code, :meaning) }
      table(%w[Code Meaning], rows).gsub(/^\| `([\w-]+)`/, '| [`\1`](#\1)')
    end

    def sentence(text) = text.sub(/\A[a-z]/, &:upcase)

    def table(headings, rows)
      lines = [headings, headings.map { "---" }, *rows.map { |code, *others| ["`#{code}`", *others] }]
      lines.map { |cells| "| #{cells.join(" | ")} |\n" }.join
    end
  end
end
