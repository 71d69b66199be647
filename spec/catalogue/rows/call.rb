# frozen_string_literal: true

require_relative "run"

module Catalogue
  # A call that fits a row. Ruby runs it, and each thing that it does must be one that the row allows.
  class Call
    CHECKS = %i[error result encoding novelty writes last_match callbacks determinism].freeze
    OUTSIDE = %w[IOError SystemCallError].freeze

    def self.value(code) = Catalogue.module_eval(code, "catalogue.rb", 1)

    # The receiver and the arguments are code, so that each run has its own.
    def initialize(row, receiver, positional, keywords)
      @row = row
      @receiver = receiver
      @positional = positional
      @keywords = keywords
    end

    def to_s = "#{@receiver}.#{@row.name}(#{[*@positional, *keyword_texts].join(", ")})"
    def fits?(row) = !row.frame_for(*values).nil?
    def returns? = run.error.nil?

    # What Ruby did that the row does not allow.
    def problems = CHECKS.filter_map { |check| send(check) }.map { |problem| "#{self} #{problem}" }

    # The same call, for the verifier.
    def example
      holes = ["$value"] * @positional.size
      list = [*holes.first(3), *@positional.drop(3), *keyword_texts].join(", ")
      Example.new("$value.send(:#{@row.name}#{", " unless list.empty?}#{list})", [@receiver, *@positional.first(3)])
    end

    private

    def keyword_texts = @keywords.map { |keyword, code| "#{keyword}: #{code}" }
    def values = [value(@receiver), @positional.map { value(_1) }, @keywords.transform_values { value(_1) }]
    def value(code) = Call.value(code)
    def run = @run ||= new_run
    def new_run = Run.new(@row.name, *values) { |*call| @frame = @row.frame_for(*call) if @run.nil? }

    def error
      return if returns?

      listed = @row.words("raises").any? do |name|
        run.error.public_send(OUTSIDE.include?(name) ? :is_a? : :instance_of?, Object.const_get(name))
      end
      "raises #{run.error.inspect}" unless listed
    end

    def result
      "gives #{run.result.inspect}" if returns? && !@row.signature.result.accepts?(run.result, @frame)
    end

    def encoding
      return if @row.says?("decodes") || @row.words("gives") == ["held"]

      odd = [*run.parts, *run.written_strings].grep(String).find { |text| !Likeness.utf8?(text) }
      "makes #{odd.inspect}, which is not UTF-8" if odd
    end

    def novelty
      return unless returns?

      case @row.words("gives").first
      when "held" then "does not give what it holds" unless run.result.equal?(run.held)
      when "holder" then "does not hold its argument" unless holds_argument?
      when "kin", nil then "gives an object that is not new and plain" unless itself? || (run.new? && plain?)
      end
    end

    def itself? = @row.signature.result.text == "self"
    def plain? = run.parts.grep(Subclass).all? { @row.says?("gives") && _1.instance_of?(run.arguments.first.class) }

    def holds_argument? = run.arguments.empty? ? run.result.string == "" : run.result.string.equal?(run.arguments.first)

    def writes
      forbidden = run.changed - @row.words("writes")
      "writes #{forbidden.join(" and ")}" if forbidden.any?
    end

    def last_match = ("sets $~" if run.sets_last_match && !@row.says?("sets"))

    def callbacks
      unlisted = run.called - @row.words("calls")
      "calls #{unlisted.join(" ")}" if unlisted.any?
    end

    def determinism
      "varies" unless @row.says?("varies") || run.outcome == Run.elsewhere { new_run }.outcome
    end
  end
end
