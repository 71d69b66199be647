# frozen_string_literal: true

module RTR
  class World
    # The profiler's view of the library that a class belongs to. Its own files alone would not show what it is given.
    module Profiles
      # A larger library takes too long, and only the class's own files are read.
      MOST_BYTES = 400_000
      private_constant :MOST_BYTES

      @profilers = {}
      @features = nil

      class << self
        # Nil if some of its source is in no file.
        def of(mod)
          files = Uses.definitions(mod).filter_map { |method| method.source_location&.first }.uniq
          return unless files.any? && files.all? { |file| File.file?(file) }

          whole = files.flat_map { |file| library(file) } | files | annotation_files(mod)
          profiler((whole.sum { |file| File.size(file) } > MOST_BYTES ? files : whole).sort)
        end

        # One for each set of files, for as long as they stay the same.
        def profiler(files)
          require_relative "../profiler"
          stamps = files.map { |file| File.mtime(file) }
          @profilers[files] = [stamps, Profiler.new(files)] unless @profilers[files]&.first == stamps
          @profilers[files].last
        end

        private

        # What has been required of `money.rb` and `money/`, for any file among those.
        def library(file)
          @libraries = {} unless @features == $LOADED_FEATURES.size
          @features = $LOADED_FEATURES.size
          @libraries[file] ||= begin
            root = $LOAD_PATH.map { |path| "#{File.expand_path(path)}/" }.select { file.start_with?(_1) }.max_by(&:size)
            stem = root && (root + file.delete_prefix(root)[%r{\A[^/]*}].delete_suffix(".rb"))
            stem ? $LOADED_FEATURES.select { _1.end_with?(".rb") && _1.start_with?("#{stem}/", "#{stem}.rb") } : []
          end
        end

        def annotation_files(mod)
          contracts = Ledger.along(mod).flat_map(&:subjects).flat_map { |subject| subject.terms.contracts }
          contracts.map { |contract| contract.annotation.file }.uniq.select { |file| File.file?(file) }
        end
      end
    end
  end
end
