# frozen_string_literal: true

module RTR
  module Typed
    # The methods and the type aliases that a directory of RBS files declares.
    class RBSDirectory
      MARKS = { instance: %w[#], singleton: %w[.], singleton_instance: %w[# .] }.freeze
      private_constant :MARKS

      def initialize(directory)
        @methods = Hash.new([].freeze)
        @aliases = {}
        Dir.glob("**/*.rbs", base: directory).each { |name| read(File.join(directory, name)) }
      end

      # Each is a method type with its place.
      def overloads(label) = @methods[label]

      # What an alias stands for, where `scope` is the name of a class.
      def expand(name, scope)
        outer = name.start_with?("::") ? [] : scope.to_s.split("::")
        outer.size.downto(0).filter_map { @aliases[[*outer.first(_1), name.delete_prefix("::")].join("::")] }.first
      end

      private

      # Since version 3 the declarations come last, after a buffer and the directives.
      def read(path)
        text = StoredFile.source(path).force_encoding(Encoding::UTF_8).scrub.delete("\r")
        parsed = ::RBS::Parser.parse_signature(::RBS::Buffer.new(name: path, content: text))
        (Array === parsed.last ? parsed.last : parsed).each { |declaration| enter(declaration, nil, path) }
      rescue ::RBS::ParsingError => e
        raise AnnotationError.new("this is not RBS: #{e.error_message}", file: path, line: e.location.start_line)
      end

      def enter(item, outer, path)
        case item.class.name.split("::").last(2)
        in ["Declarations", "Class" | "Module"] then item.members.each { enter(_1, qualified(item.name, outer), path) }
        in ["Declarations", "Alias" | "TypeAlias"] then @aliases[qualified(item.name, outer)] = item.type
        in ["Members", "MethodDefinition"] then define(item, outer, path)
        else nil
        end
      end

      def qualified(name, outer) = name.absolute? ? name.to_s.delete_prefix("::") : [*outer, name].join("::")

      def define(member, outer, path)
        types = member.respond_to?(:overloads) ? member.overloads.map(&:method_type) : member.types
        placed = types.map { |type| [type, Place.new(path, type.location.start_line)] }
        MARKS.fetch(member.kind).each { |mark| @methods["#{outer}#{mark}#{member.name}"] += placed }
      end
    end
  end
end
