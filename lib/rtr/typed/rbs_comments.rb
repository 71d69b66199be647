# frozen_string_literal: true

module RTR
  module Typed
    # The signatures in one file's `#:` and `# @rbs` comments.
    class RBSComments
      # `line` is where it begins.
      Tag = Struct.new(:line, :text, :indent)
      OPENING = /\A(?::(?=\s*[(\[{?-])|(\s*)@rbs\s)/
      METHOD_TYPE = /\A\s*(?:[(\[{]|\?\s*\{|->)/
      NAMED = /\A\s*(return|[*&]*\w*)\s*:\s*(.+)/m
      DECLARATIONS = { req: "%<type>s", opt: "?%<type>s", rest: "*%<type>s", keyreq: "%<name>s: %<type>s",
                       key: "?%<name>s: %<type>s", keyrest: "**%<type>s" }.freeze
      SIGILS = { rest: "*", keyrest: "**" }.freeze
      private_constant :Tag, :OPENING, :METHOD_TYPE, :NAMED, :DECLARATIONS, :SIGILS

      def initialize(path, outline)
        @path = path
        @comments = outline.comments.to_h { |comment| [comment.line, comment] }
      end

      # Each is a method type with its place.
      def above(line, parameters)
        whole, parts = tags(line).partition { |tag| METHOD_TYPE.match?(tag.text) }
        whole = assembled(parts + trailing(line), parameters) if whole.empty?
        whole.flat_map { |tag| parse(tag).product([Place.new(@path, tag.line)]) }
      end

      private

      def tags(line)
        block = (line - 1).downto(1).take_while { |above| @comments[above]&.alone }.reverse.map(&@comments)
        open = nil
        block.each_with_object([]) do |comment, found|
          opening = OPENING.match(comment.text)
          next open = continued(open, comment.text) unless opening

          found << (open = Tag.new(comment.line, opening.post_match, opening[1]&.size))
        end
      end

      # A `#:` goes on after `#|`, and an `@rbs` on lines that are indented further.
      def continued(tag, text)
        return unless tag && (tag.indent ? text.index(/\S/).to_i > tag.indent : text.start_with?("|"))

        tag.tap { tag.text += "\n#{tag.indent ? text : text[1..]}" }
      end

      def trailing(line)
        type = @comments[line]&.text&.[](/\A:\s+(.+)/, 1)
        type ? [Tag.new(line, "return: #{type}")] : []
      end

      def assembled(tags, parameters)
        types = named(tags)
        return [] if types.empty?

        list = parameters.filter_map do |kind, name|
          type = types.fetch(SIGILS.fetch(kind, name.to_s), "untyped")
          format(DECLARATIONS[kind], name:, type: "(#{type})") if DECLARATIONS[kind]
        end
        block = types["&"]&.then { |type| "#{type[/\A\?/]}{ #{type.delete_prefix("?")} }" }
        [Tag.new(tags.first.line, "(#{list.join(", ")}) #{block} -> (#{types.fetch("return", "untyped")})")]
      end

      def named(tags)
        tags.filter_map { |tag| NAMED.match(tag.text)&.captures }
            .to_h { |name, type| [name[/\A[*&]+/] || name, type.sub(/\s--(?:\s.*)?\z/m, "").strip] }
      end

      # As a declaration, since only there can it have overloads.
      def parse(tag)
        parsed = ::RBS::Parser.parse_signature("class C\ndef m: #{tag.text.sub(/\s--\s.*/m, "")}\nend")
        member = parsed.flatten.last.members.first
        member.respond_to?(:overloads) ? member.overloads.map(&:method_type) : member.types
      rescue ::RBS::ParsingError => e
        RTR.configuration.warn("rtr: #{@path}:#{tag.line}: this is not RBS, and is left out: #{e.error_message}")
        []
      end
    end
  end
end
