# frozen_string_literal: true

module RTR
  module CLI
    # Shows paths as the user would type them, even if the loaded program changes directory.
    class Paths
      def initialize(directory = Dir.pwd)
        @directory = File.join(directory, "")
      end

      def expand(path) = File.expand_path(path, @directory)

      def show(path) = path.to_s.b.delete_prefix(@directory.b).force_encoding(Encoding::UTF_8)
    end
  end
end
