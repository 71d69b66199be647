# frozen_string_literal: true

require_relative "comments"
require_relative "vocabulary"

module RTR
  # The findings that `# rtr:ignore CODE reason` comments accept. It remembers which comments have been used.
  class Ignores
    MARK = "rtr:ignore"
    # What `rtr profile` calls its errors. They are accidental errors that no run has shown.
    TYPE_ERROR = "type-error"
    ACCIDENT = "accidental-error"
    COMMENT = /(?:\A|(?<!`)#)[ \t]*#{MARK}\b[ \t]*(\S*)[ \t]*(.*)/
    # A comment above one of these is for the method below it.
    ANNOTATION = /\A\s*(?:type|sig|pre|post)[ ({]/
    private_constant :COMMENT, :ANNOTATION

    # It is written on `line`, and covers `lines`. `definition` has the lines of the method that it is in or above.
    Ignore = Struct.new(:file, :line, :code, :reason, :lines, :definition)

    def initialize
      @files = {}
      @used = {}.compare_by_identity
    end

    # The comment that accepts a Result, if there is one.
    def of(result)
      return if result.proved?

      fault = result.marks&.first&.fetch(:place)
      codes = [result.code, *(TYPE_ERROR if result[:finding])]
      (at(fault[:file], fault[:line], *codes) if fault) || at(result.file, result.line, *codes)
    end

    def at(file, line, *codes)
      found = in_file(file).select { |ignore| codes.include?(ignore.code) && ignore.lines.cover?(line) }
      found.min_by { |ignore| ignore.lines.size }&.tap { |ignore| @used[ignore] = true }
    end

    # Each comment in the files that should go or be mended, with why.
    # The block says whether this run looked for what a comment accepts, since it may be for another command.
    def stale(files)
      files.flat_map { |file| in_file(file) }.uniq.reject { |ignore| @used.key?(ignore) }.filter_map do |ignore|
        if !known?(ignore.code) then [ignore, "#{MARK} needs a finding's code, not #{ignore.code.inspect}"]
        elsif yield(ignore) then [ignore, "#{MARK} #{ignore.code} matches no finding"]
        end
      end
    end

    # The same after these results, which are all that `rtr verify` has to say of the files.
    def stale_after(results, files)
      results.each { |result| of(result) }
      verified = results.to_h { |result| [[File.expand_path(result.file), result.line], true] }
      unused = stale(files) do |ignore|
        ignore.code == ACCIDENT ? verified.key?([ignore.file, ignore.definition&.begin]) : ignore.code != TYPE_ERROR
      end
      unused.map { |ignore, problem| [ignore, misplaced(ignore, results) || problem] }
    end

    # The same for `rtr check`, which leaves a method with a contract to `rtr verify`.
    def stale_after_check(results, files)
      results.each { |result| of(result) }
      verified = Registry.subjects.select(&:verifiable?).map(&:location)
      stale(files) { |ignore| ignore.code == ACCIDENT && !verified.include?([ignore.file, ignore.definition&.begin]) }
    end

    private

    # Where it belongs, if the method that it is in has such a finding.
    def misplaced(ignore, results)
      meant = results.find do |result|
        result.code == ignore.code && !of(result) &&
          [File.expand_path(result.file), result.line] == [ignore.file, ignore.definition&.begin]
      end
      "#{MARK} #{ignore.code} is not at the finding; put it above the `def` on line #{meant.line}" if meant
    end

    def known?(code) = code == TYPE_ERROR || Vocabulary.codes.any? { |entry| entry[:code] == code }

    def in_file(name)
      file = File.expand_path(name.to_s)
      @files[file] ||= StoredFile.source(file).then { |text| text.include?(MARK) ? read(file, text) : [] }
    end

    def read(file, text)
      outline = Comments::Outline.new(text)
      lines = text.lines
      outline.comments.filter_map do |comment|
        code, reason = COMMENT.match(comment.text)&.captures
        next unless code

        Ignore.new(file, comment.line, code, reason.strip, *reach(target(comment, lines), lines, outline.definitions))
      end
    end

    def target(comment, lines)
      line = comment.line
      line += 1 while comment.alone && lines[line - 1]&.match?(/\A\s*#/)
      line
    end

    def reach(line, lines, definitions)
      spans = definitions.map(&:lines)
      around = spans.reverse.find { |span| span.cover?(line) }
      below = spans.find { |span| span.begin > line } if !around && ANNOTATION.match?(lines[line - 1])
      [below || (around&.begin == line ? around : line..line), below || around]
    end
  end
end
