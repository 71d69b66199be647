# frozen_string_literal: true

module RTR
  module Builder
    module Z3
      # A Z3 that pkg-config knows of.
      class System
        # The oldest that z3-sys supports, and the cases pass with it. .cargo/config.toml names it too.
        OLDEST = Gem::Version.new("4.13.3")

        def initialize
          @version = ask("--modversion")[/\A\d+(\.\d+){0,2}/] or raise Unavailable, "pkg-config finds none"
          raise Unavailable, "#{@version} is older than #{OLDEST}" if Gem::Version.new(@version) < OLDEST

          @library = File.join(ask("--variable=libdir"), LIBRARY)
          raise Unavailable, "there is no #{@library}" unless File.exist?(@library)
        end

        def description = "Z3 #{@version} from the system (#{@library})"

        def fill(directory) = File.symlink(@library, File.join(directory, LIBRARY))

        private

        def ask(option)
          IO.popen([ENV.fetch("PKG_CONFIG", "pkg-config"), option, "z3"], err: File::NULL, &:read).chomp
        rescue Errno::ENOENT
          raise Unavailable, "there is no pkg-config to find one"
        end
      end
    end
  end
end
