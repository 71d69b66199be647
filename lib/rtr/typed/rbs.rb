# frozen_string_literal: true

require_relative "../optional"
require_relative "rbs_directory"
require_relative "rbs_comments"
require_relative "rbs_writer"

module RTR
  module Typed
    # Gives each method that the project defines its RBS signature: the one above it, or else the one in sig/.
    class RBS
      def initialize(directory)
        Optional.load("rbs", "reading RBS")
        @directory = RBSDirectory.new(directory)
        @comments = {}
      end

      # Called as a file of the project is about to run.
      def read(path, text, outline)
        @comments[path] = (RBSComments.new(path, outline) if text.include?("#:") || text.include?("@rbs"))
      end

      def defined(owner, name)
        method = VM::Reflect.own_method(owner, name)&.then { |own| Guard.unwrap(own) }
        path, line = method&.source_location
        return unless @comments.key?(path) && %i[def block].include?(Native.method_kind(method))

        overloads = @comments[path]&.above(line, method.parameters) if method.original_name == name
        overloads = @directory.overloads(VM::Reflect.method_label(owner, name)) if overloads.to_a.empty?
        Typed.lend(owner, name, overloads.filter_map { |placed| RBSWriter.new(owner, @directory).write(*placed) })
      end
    end
  end
end
