# frozen_string_literal: true

module RTR
  # Reads and writes the files that a project keeps, so that no crash or full disk leaves half of one.
  module StoredFile
    class << self
      # Gives nil if there are more bytes than `limit`, without reading the rest.
      def read(path, limit:)
        bytes = File.binread(path, limit + 1) || "".b
        bytes if bytes.bytesize <= limit
      end

      # A link stays a link, and the file keeps its permissions.
      def replace(path, text)
        target = File.realdirpath(with_directory(path))
        return File.binwrite(target, text) if File.exist?(target) && !File.file?(target)

        partial = "#{target}.#{Process.pid}.partial"
        write(partial, text, like: target)
        File.rename(partial, target)
      ensure
        FileUtils.rm_f(partial) if partial
      end

      # Processes take turns at the block. The directory is the lock, since the file itself gets replaced.
      def exclusively(path)
        File.open(File.dirname(with_directory(path))) do |directory|
          lock(directory)
          yield
        end
      end

      # The system's words for a failure, without Ruby's call and path.
      def describe(error) = SystemCallError === error ? error.class.new.message : error.message

      private

      def with_directory(path)
        require "fileutils"
        path.tap { FileUtils.mkdir_p(File.dirname(path)) }
      end

      def write(path, text, like:)
        File.open(path, "wb") do |file|
          file.chmod(File.stat(like).mode) if File.exist?(like)
          file.write(text)
          file.fsync
        end
      end

      def lock(directory)
        directory.flock(File::LOCK_EX)
      rescue Errno::EBADF, Errno::ENOLCK, Errno::EOPNOTSUPP
        # A network file system may be unable to lock a directory, which is no reason to refuse the only writer.
        nil
      end
    end
  end
end
