# frozen_string_literal: true

module RTR
  module CLI
    # Where the project in a directory keeps its code, and which files load the rest. Nothing is run to find out.
    class Layout
      RAILS = "config/environment.rb"
      LIB = "lib"
      STRING = /["']([^"']+)["']/
      private_constant :STRING

      def initialize(root)
        @root = root
      end

      def rails? = File.file?(path(RAILS))

      # Those that `require` is to look in.
      def load_path
        @load_path ||= existing(gemspecs.values.flat_map { |text| require_paths(text) }.then { _1.empty? ? [LIB] : _1 })
      end

      def directories = rails? ? existing(["app", LIB]) : load_path

      def include?(file) = directories.any? { |directory| file.start_with?(File.join(directory, "")) }

      # Whether the entries decide what is part of it. With only a `lib`, every file is.
      def loads_itself? = rails? || (gemspecs.any? && entries.any?)

      def entries = @entries ||= rails? ? [path(RAILS)] : load_path.flat_map { |directory| entries_in(directory) }

      private

      def path(name) = File.expand_path(name, @root)

      def existing(names) = names.map { |name| path(name) }.uniq.select { |directory| File.directory?(directory) }

      def gemspecs
        @gemspecs ||= Dir.glob("*.gemspec", base: @root).select { File.file?(path(_1)) && File.readable?(path(_1)) }
                         .to_h { |name| [File.basename(name, ".gemspec"), File.binread(path(name))] }
      end

      def require_paths(text)
        operator, value = text.match(/^[^#\n]*\.require_paths?\s*(=|<<|\+=)\s*((?:%w)?\[[^\]]*\]|.*)/)&.captures
        listed = value.to_s[/\A%w.([^\])}]*)/, 1]&.split || value.to_s.scan(STRING).flatten
        [*(LIB unless operator == "=" && listed.any?), *listed.map { |name| name.force_encoding(@root.encoding) }]
      end

      def names
        gemspecs.flat_map { |name, text| [name, *text[/\.name\s*=\s*#{STRING}/o, 1]] }.map { |name| letters(name) }
      end

      # The gem net-ssh is net/ssh.rb, and activesupport is active_support.rb.
      def letters(name) = name.b.delete_suffix(".rb").downcase.delete("^a-z0-9")

      def entries_in(directory)
        wanted = names
        files = Dir.glob(wanted.empty? ? "*.rb" : "**/*.rb", base: directory)
        named = files.select { |name| wanted.include?(letters(name)) }.sort_by { |name| name.b.count("/") }
        (named.empty? ? files.reject { |name| name.b.include?("/") } : named).map { |name| File.join(directory, name) }
      end
    end
  end
end
