# frozen_string_literal: true

require_relative "project"

# A page of the documentation, whose examples the specs run.
class Page
  attr_reader :text

  def initialize(path)
    @path = path
    @text = File.read(File.join(Project::ROOT, path), encoding: "UTF-8")
    @blocks = @text.scan(/^```\w+\n(.*?)^```$/m).flatten
  end

  # The links into this repository whose file or heading is missing.
  def broken_links
    prose.gsub(/`[^`\n]*`/, "").scan(/\]\(([^):\s]+)\)/).flatten.reject do |link|
      file, anchor = link.split("#")
      path = file.empty? ? @path : File.join(File.dirname(@path), file)
      File.exist?(File.join(Project::ROOT, path)) && (anchor.nil? || Page.new(path).anchors.include?(anchor))
    end
  end

  def anchors = prose.scan(/^#+ (.*)/).flatten.map { |heading| heading.downcase.gsub(/[^\w -]/, "").tr(" ", "-") }

  def prose = text.gsub(/^```.*?^```$/m, "")

  # The first block of code that has this text.
  def [](text) = @blocks.find { |block| block.include?(text) } || raise("#{@path} has no example with #{text}")

  # Matches output that has the block's lines in order. Times and line numbers may differ, and `...` is left out.
  def output(text)
    lines = self[text].lines.map(&:strip).grep_v(/\A(\$ .*|\.\.\.)?\z/)
    patterns = lines.map { |line| Regexp.escape(line).gsub(/(?<=\.rb:)\d+|\d+\\\.\d(?=\\ ms)/) { '[\d.]+' } }
    Regexp.new(patterns.join(".*"), Regexp::MULTILINE)
  end

  # The block as a script, in which each `# =>` raises unless it is right.
  def checked(text)
    self[text].gsub(/^(\S.*?) +# => ("[^"]*"|\[.*\])(.*)$/) do
      code, value = Regexp.last_match.captures
      "(#{code}).then { _1 == #{value} or raise \"#{code.delete('"')} is \#{_1.inspect}\" }"
    end
  end
end
