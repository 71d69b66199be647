# frozen_string_literal: true

module RTR
  class Cache
    # A file for each subject: a header, the engine's report, and the facts that it rests on.
    #
    # A file is put in place by a rename, so a reader sees all of one writer's. Its checksum also covers the build
    # that wrote it, so a damaged file and a foreign one are both passed over. Failing to write costs only time.
    class Store
      FORMAT = "rtr-cache 1"
      LIBRARY = File.expand_path("..", __dir__)
      MOST_BYTES = 16 << 20
      # An entry that no run has written for so long is most likely of a method that is gone. If not, it is made again.
      MOST_SECONDS = 30 * 24 * 60 * 60
      ENTRY = /\A\h{32}\z/
      private_constant :FORMAT, :LIBRARY, :MOST_BYTES, :MOST_SECONDS, :ENTRY

      # The engine, the solver and Z3 can change while the gem's version does not, as they do in a checkout.
      def self.build
        @build ||= begin
          binaries = Dir.glob(%w[{,[0-9]*/}rtr.{so,bundle} solver/*], base: LIBRARY).map do |name|
            File.stat(File.join(LIBRARY, name)).then { |file| [name, file.size, file.mtime.to_i] }
          end
          [FORMAT, VERSION, RUBY_VERSION, RUBY_PATCHLEVEL, RUBY_PLATFORM, *binaries].join(" ")
        end
      end

      def initialize(directory)
        @directory = directory
        @pruned = false
      end

      # The facts and the report, or nil.
      def read(label)
        return if File.size(file = path(label)) > MOST_BYTES

        header, body = File.binread(file).split("\n", 2)
        return unless body && header == header_for(label, body)

        report, *lines = body.force_encoding(Encoding::UTF_8).split("\n")
        [lines, report] unless lines.empty?
      rescue SystemCallError
        nil
      end

      def write(label, lines, report)
        body = [report, *lines, ""].join("\n")
        return if body.bytesize > MOST_BYTES

        StoredFile.replace(File.join(@directory, ".gitignore"), "*\n", sync: false) if unused?
        StoredFile.replace(path(label), "#{header_for(label, body)}\n#{body}", sync: false)
        prune unless @pruned
      rescue SystemCallError
        nil
      end

      private

      def prune
        @pruned = true
        oldest = Process.clock_gettime(Process::CLOCK_REALTIME) - MOST_SECONDS
        files = Dir.children(@directory).grep(ENTRY).map { |name| File.join(@directory, name) }
        stale = files.select { |file| File.mtime(file).to_f < oldest && File.binread(file, FORMAT.size) == FORMAT }
        File.delete(*stale)
      end

      def path(label) = File.join(@directory, Digest::SHA256.hexdigest(label)[0, 32])

      def header_for(label, body) = "#{FORMAT} #{(Digest::SHA256.new << Store.build << label << body).hexdigest}"

      # The first write to it may have been cut short. A directory with other files in it is not ours to hide.
      def unused?
        !File.exist?(File.join(@directory, ".gitignore")) &&
          (!File.exist?(@directory) || Dir.each_child(@directory).all?(StoredFile::PARTIAL))
      end
    end
  end
end
