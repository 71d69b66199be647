# frozen_string_literal: true

module RTR
  module Bugs
    # The loaded code that is being checked: its files, its methods, and which of those are of interest.
    class Project
      # What no caller asks of an object for its answer.
      NO_QUERY = /\A(initialize|freeze|new|allocate)\z/
      private_constant :NO_QUERY

      attr_reader :files, :catalogue, :surface

      # `manual` is the text of its README. The block is given a method's file, lines and label, and says whether it
      # is of interest.
      def initialize(files, manual, &wanted)
        @files = files
        @known = files.flat_map { |file| [file, File.realpath(file)] }.to_h { |file| [file, true] }
        @views = ::Rails.root.join("app/views/").to_s if defined?(::Rails.root) && ::Rails.root
        @wanted = wanted
        @catalogue = Infer::Catalogue.new(files).tap(&:prepare)
        @code = @catalogue.definitions.to_h { |target| [target, RubyVM::InstructionSequence.of(target.body)] }.compact
        @surface = Surface.new(@code, manual)
      end

      def include?(path) = @known.key?(path) || (!@views.nil? && path.to_s.start_with?(@views))

      # The methods that are of interest.
      def targets = @targets ||= @code.keys.select { |target| @wanted.call(target.file, lines(target), target.label) }

      def sequences = @code.values

      def wanted_sequences = @code.values_at(*targets)

      # Nil if all of it is of interest.
      def focus = (targets.map(&:label) if targets.size < @code.size)

      # The innermost method that has the line.
      def target_at(file, line)
        (@by_file ||= @code.keys.group_by(&:file)).fetch(file, []).select { lines(_1).cover?(line) }.max_by(&:line)
      end

      def wanted?(finding)
        [finding.cause, *finding.trace].any? do |file, line|
          target = target_at(file, line)
          target ? targets.include?(target) : include?(file) && @wanted.call(file, line..line, "")
        end
      end

      # The public methods that the project gives the instances of a class, and that need no argument.
      def queries(klass)
        own = Uses.definitions(klass).uniq(&:name).select { include?(_1.source_location.first) && takes_nothing?(_1) }
        own.map(&:name).grep_v(NO_QUERY).select { |name| VM::Reflect.visibility(klass, name) == :public }
      end

      private

      def takes_nothing?(method)
        method.parameters.all? { |kind, _| %i[opt key].include?(kind) } && !VM::Bytecode.of(method)&.may_use_block?
      end

      def lines(target) = VM::Bytecode.of(@code[target]).location.then { |from, _, to, _| from..to }
    end
  end
end
