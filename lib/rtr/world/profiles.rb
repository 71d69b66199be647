# frozen_string_literal: true

module RTR
  class World
    # The profiler's views of a class: from its own files, and from the library that it belongs to.
    module Profiles
      # A larger library takes too long.
      MOST_BYTES = 400_000
      private_constant :MOST_BYTES

      @profilers = {}
      @features = nil

      class << self
        # What the class's own methods write. What they are given is left open, as anyone may call them.
        # Of another gem's ancestors, which may be a whole framework, it reads the files that could bear on the field.
        def of(mod, field)
          return unless (files = own_files(mod))

          methods = Uses.definitions(mod).group_by { |method| Libraries.of(method) }
          homes = [nil, methods.keys.first]
          words = words_for(field, methods.values_at(*homes).compact.flatten, mod)
          files = files.select { |file| homes.include?(Libraries.at(file)) || File.binread(file).match?(words) }
          profiler((files | annotation_files(mod)).sort)
        end

        # This also shows what the library itself gives them.
        def of_library(mod)
          files = own_files(mod)&.then { |own| own.map { |file| library(file) }.uniq(&:object_id).flatten | own }
          profiler(files.sort) if files && files.sum { |file| File.size(file) } <= MOST_BYTES
        end

        # What the field holds in one of those views.
        def held_by(view, mod, name)
          home = VM::Reflect.home(mod)
          view&.held_by("#{VM::Reflect.label(home)}#{"." unless VM::Reflect.same?(home, mod)}", name)
        end

        # One for each set of files, for as long as they stay the same.
        def profiler(files)
          require_relative "../profiler"
          stamps = files.map { |file| File.mtime(file) }
          @profilers[files] = [stamps, Profiler.new(files)] unless @profilers[files]&.first == stamps
          @profilers[files].last
        end

        private

        # The field, a writer of it, or a call of one of the methods that only the object itself can call.
        def words_for(field, methods, mod)
          hidden = methods.map(&:name).reject { _1 == :initialize || VM::Reflect.visibility(mod, _1) == :public }
          Regexp.union([field, ":#{field.name.delete_prefix("@")}", *hidden].map { |word| word.to_s.b })
        end

        # Nil if some of its source is in no file.
        def own_files(mod)
          files = Uses.definitions(mod).filter_map { |method| method.source_location&.first }.uniq
          files if files.any? && files.all? { |file| File.file?(file) }
        end

        # What has been required of `money.rb` and `money/`, for any file among those.
        def library(file)
          @libraries = @roots = nil unless @features == $LOADED_FEATURES.size
          @features = $LOADED_FEATURES.size
          (@libraries ||= {})[file] ||= begin
            @roots ||= $LOAD_PATH.map { |path| "#{File.expand_path(path)}/" }
            root = @roots.select { file.start_with?(_1) }.max_by(&:size)
            stem = root && (root + file.delete_prefix(root)[%r{\A[^/]*}].delete_suffix(".rb"))
            stem ? @libraries["#{stem}/"] ||= loaded("#{stem}/", "#{stem}.rb") : []
          end
        end

        def loaded(*starts) = $LOADED_FEATURES.select { |file| file.start_with?(*starts) && file.end_with?(".rb") }

        def annotation_files(mod)
          contracts = Ledger.along(mod).flat_map(&:subjects).flat_map { |subject| subject.terms.contracts }
          contracts.map { |contract| contract.annotation.file }.uniq.select { |file| File.file?(file) }
        end
      end
    end
  end
end
