# frozen_string_literal: true

module RTR
  module Recorder
    # The calls of one or more runs, merged.
    class Recording
      FORMATS = %i[rbs rtr yard json].freeze

      # One definition's answer to a query. `result` is RBS, or nil if no recorded call fits and returned.
      Answer = Struct.new(:text, :subject, :gem, :result, :fits, :raised, :generalised, :unseen, keyword_init: true) do
        def to_s = text
      end

      class << self
        def load(*paths) = new(Native::Recording.load(paths.map { |path| File.path(path) }))

        # Folds in what programs that ended abruptly have left beside the file.
        def settle(path) = Native::Recording.settle(File.path(path))

        # Raises if the file is there, but is not one that can be added to.
        def check(path)
          load(path) if File.exist?(path)
          nil
        end
      end

      def initialize(native)
        @native = native
      end

      def empty? = @native.size.zero?

      # Each as "name-version".
      def gems = @native.gems

      # Without the methods of each file for which the block is true.
      def reject_files(&) = Recording.new(@native.without(@native.files.select(&)))

      # Merges it into the file.
      def save(path) = @native.save(File.path(path))

      # Only JSON can hold two versions of a gem. The others have the one named in `gems`, or else the newest.
      def render(format, gems: [])
        case format.to_sym
        when :rbs then @native.with_one_version(gems).rbs(core_library)
        when :rtr then @native.with_one_version(gems).annotations
        when :yard then @native.with_one_version(gems).yard
        when :json then @native.json
        else raise Error, "unknown format `#{format}`: there are #{FORMATS.join(", ")}"
        end
      end

      def to_rbs = render(:rbs)

      # What `to_rbs` prints, as data for the profiler.
      def declarations = @native.with_one_version([]).declarations(core_library)

      # An Answer for each recorded definition of the method, given such text as "Shop#price(Integer | Float)".
      def query(text) = @native.query(text).map { |line, fields| Answer.new(text: line, **fields) }

      # The project's own methods, each with the annotations and the YARD tags for it.
      def entries = @native.entries

      # These two give trees of plain data, shaped as in rust/types, or nil.
      def signature(owner, singleton, name) = @native.signature(owner, singleton, name)

      def field_type(owner, singleton, name) = @native.field_type(owner, singleton, name)

      private

      def core_library
        require_relative "core_library"
        CoreLibrary.classes
      end
    end
  end
end
