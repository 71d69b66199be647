# frozen_string_literal: true

module RTR
  module CLI
    # The patterns of `--exclude`. Each is a file, a directory or a glob, at any depth.
    class Exclusions
      FLAGS = File::FNM_PATHNAME | File::FNM_EXTGLOB | File::FNM_DOTMATCH
      private_constant :FLAGS

      def initialize(patterns, paths)
        @paths = paths
        @places = patterns.map { |pattern| paths.show(paths.expand(pattern)) }
      end

      def any? = @places.any?

      def cover?(file)
        return false unless any?

        path = @paths.show(file).scrub
        @places.any? do |place|
          path == place || path.start_with?("#{place}/") || globs(place).any? { File.fnmatch?(_1, path, FLAGS) }
        end
      end

      private

      def globs(place) = [place, "**/#{place}"].flat_map { |glob| [glob, "#{glob}/**/*"] }
    end
  end
end
