# frozen_string_literal: true

module RTR
  # Reads and writes the files that a project keeps, so that no crash or full disk leaves half of one.
  module StoredFile
    # A directory has one at most, so what a killed writer left is removed by the next.
    PARTIAL = ".rtr-partial"
    # Ruby drops a byte order mark and takes the encoding from it. The `-` keeps it from converting the text.
    TEXT = "rb:BOM|UTF-8:-"
    # No parser takes a text this long, and to read it could use up the memory.
    LONGEST_SOURCE = 1 << 28
    private_constant :LONGEST_SOURCE

    class << self
      # Gives nil if there are more bytes than `limit`, without reading the rest.
      def read(path, limit:)
        text = File.open(path, TEXT) { |file| file.gets(nil, limit + 1) } || +""
        text if text.bytesize <= limit
      end

      # The code in a file, as bytes, since it may declare any encoding. It is empty if it cannot be read.
      def source(path)
        File.file?(path) && File.size(path) <= LONGEST_SOURCE ? File.read(path, mode: TEXT).b : "".b
      rescue SystemCallError
        "".b
      end

      # A link stays a link, and the file keeps its owner and permissions.
      # `sync: false` is for one that a power cut may damage.
      def replace(path, text, sync: true)
        target = File.realdirpath(with_directory(path))
        return File.binwrite(target, text) if File.exist?(target) && !File.file?(target)

        with_partial(File.join(File.dirname(target), PARTIAL)) do |partial|
          # Only root may give a file away, so another's file is written where it is.
          next File.binwrite(target, text) if File.exist?(target) && !take_after(partial, File.stat(target))

          partial.write(text)
          partial.fsync if sync
          File.rename(partial.path, target)
        end
      end

      # Processes take turns at the block. The directory is the lock, since the file itself gets replaced.
      def exclusively(path, &) = File.open(File.dirname(with_directory(path))) { |directory| locking(directory, &) }

      # The system's words for a failure, without Ruby's call and path.
      def describe(error) = SystemCallError === error ? error.class.new.message : error.message

      private

      def take_after(file, stat)
        file.chown(stat.uid, stat.gid) unless file.stat.then { |own| [own.uid, own.gid] == [stat.uid, stat.gid] }
        file.chmod(stat.mode)
      rescue Errno::EPERM
        false
      end

      # FileUtils cannot be required in a trap handler.
      def with_directory(path)
        directory = File.dirname(path)
        Dir.mkdir(with_directory(directory)) unless File.exist?(directory)
        path
      rescue Errno::EEXIST
        path
      end

      # Until it was locked, another writer could take a new file for a stray one.
      def with_partial(path)
        loop do
          holding(create(path)) { |file| return yield(file) }
        rescue Errno::EEXIST
          remove_once_abandoned(path)
        end
      end

      def create(path) = File.new(path, "wbx").tap { |file| file.sync = true }

      def remove_once_abandoned(path)
        holding(File.new(path, File::RDWR | File::NOFOLLOW)) { nil }
      rescue Errno::ENOENT
        nil
      end

      # Yields the file if it is still in its place once it is locked. Afterwards it is not, one way or the other.
      def holding(file)
        locking(file) do
          yield file if File.identical?(file, file.path)
        ensure
          File.delete(file.path) if File.identical?(file, file.path)
        end
      ensure
        file.close
      end

      # Closing would not release a lock that a forked child shares.
      def locking(file)
        lock(file, File::LOCK_EX)
        yield
      ensure
        lock(file, File::LOCK_UN)
      end

      def lock(file, operation)
        file.flock(operation)
      rescue Errno::EBADF, Errno::ENOLCK, Errno::EOPNOTSUPP
        # A network file system may be unable to lock, which is no reason to refuse the only writer.
        nil
      end
    end
  end
end
