# frozen_string_literal: true

module RTR
  module Comments
    # One `# @rtr` comment, with the lines that continue it. It stands in for the place of a call to the DSL.
    class Directive
      OPENING = /\A([ \t]*)@rtr(?:[ \t]+|\z)/
      FORMS = {
        field: /\A(@[^\s:]*)[ \t]*:/,
        alias: /\A(%[[:word:]]+)[ \t]*=/,
        named: /\Adef[ \t]+(\S+?):(?=\s)/,
        invariant: /\Ainvariant\b(?!:)/,
        options: /\A(?=[a-z_]+:(?!:))/,
        signature: /\A(?=\S)/
      }.freeze
      private_constant :OPENING, :FORMS

      def self.in(comments, path)
        comments.select(&:alone).each_with_object([]) do |comment, found|
          if (opening = OPENING.match(comment.text))
            found << new(path, comment.line, opening[1].size, opening.post_match)
          else
            found.last&.continue(comment)
          end
        end
      end

      attr_reader :path, :last_line

      def initialize(path, line, indent, text)
        @path = path
        @first_line = @last_line = line
        @indent = indent
        @whole = text
      end

      def continue(comment)
        return unless comment.line == last_line + 1 && comment.text.index(/\S/).to_i > @indent

        @last_line += 1
        @whole += "\n#{comment.text}"
      end

      def kind = form.first

      # Of the field, the alias or the method.
      def name = form.last[1]

      def text = form.last.post_match.strip

      # Where `text` begins.
      def lineno = @first_line + @whole[0, @whole.size - form.last.post_match.lstrip.size].count("\n")

      # Each line of `text` is on the next line of the file, which is not so of a String in code.
      def verbatim? = true

      def reject(problem) = raise(AnnotationError.new(problem, file: path, line: @first_line))

      private

      def form
        @form ||= FORMS.lazy.map { |kind, pattern| [kind, pattern.match(@whole.lstrip)] }.find(&:last) ||
                  reject("@rtr needs a signature, options, `@field: TYPE` or `invariant EXPR` after it")
      end
    end
  end
end
