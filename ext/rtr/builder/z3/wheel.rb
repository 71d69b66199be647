# frozen_string_literal: true

require "digest"
require "etc"
require_relative "../python_index"
require_relative "../zip"

module RTR
  module Builder
    module Z3
      # The library in z3-solver, which Z3's makers publish for Python.
      class Wheel
        VERSION = "5.5.0.0"
        # `oldest` is a version of glibc or of Darwin. `library` is the name that the library calls itself by.
        Build = Struct.new(:platform, :oldest, :tag, :library, :sha256)
        BUILDS = [
          Build.new(/\Ax86_64-linux/, "2.27", "manylinux_2_27_x86_64", "libz3.so.5.5",
                    "fd14a8733748c4e5a6f8aa458ab592753436c97ee0900a17bcfd6f618bc7d060"),
          Build.new(/\Aaarch64-linux/, "2.38", "manylinux_2_38_aarch64", "libz3.so.5.5",
                    "c5b8e9128dc835a341ab603541e8439af2c8643ee90900f77dc37e8edd6442f4"),
          Build.new(/\A(arm|aarch)64-darwin/, "22", "macosx_13_0_arm64", "libz3.dylib",
                    "e891d3a0e31f5899d3beed8345b4565787cb59d9e2bb205ec86a776674096e89"),
          Build.new(/\Ax86_64-darwin/, "22", "macosx_13_0_x86_64", "libz3.dylib",
                    "a48f023c77cbd15a9b1a91289e72a4cf186670478a06434e1bc77c98c76b2374")
        ].freeze

        def self.build_for(platform, release)
          build = BUILDS.find { _1.platform.match?(platform) } if release
          raise Unavailable, "there is none for #{platform}" unless build
          return build if Gem::Version.new(release) >= Gem::Version.new(build.oldest)

          raise Unavailable, "#{build.tag} is too new for this system"
        end

        # Of Darwin or glibc. With another C library it is nil.
        def self.system_release
          return Etc.uname[:release] if RUBY_PLATFORM.include?("darwin")

          Etc.confstr(Etc::CS_GNU_LIBC_VERSION)&.slice(/[\d.]*\d/) if defined?(Etc::CS_GNU_LIBC_VERSION)
        rescue Errno::EINVAL
          nil
        end

        def initialize(build = Wheel.build_for(RUBY_PLATFORM, Wheel.system_release))
          @build = build
        end

        def description = "Z3 #{VERSION[/\A\d+\.\d+\.\d+/]} from its makers' wheel (#{@build.tag})"

        def fill(directory)
          library = Zip.new(download).read("z3/lib/#{@build.library}")
          File.binwrite(File.join(directory, @build.library), library, perm: 0o755)
          link = "libz3#{@build.library[/\.(so|dylib)/]}"
          File.symlink(@build.library, File.join(directory, link)) unless link == @build.library
        end

        private

        def download
          wheel = PythonIndex.download("z3-solver", VERSION, @build.tag)
          return wheel if Digest::SHA256.hexdigest(wheel) == @build.sha256

          raise Unavailable, "what was fetched does not have the SHA-256 #{@build.sha256}"
        rescue PythonIndex::Error => e
          raise Unavailable, e.message
        end
      end
    end
  end
end
