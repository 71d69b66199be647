# frozen_string_literal: true

require "fileutils"
require "shellwords"
require_relative "../cargo"

module RTR
  module Builder
    module Z3
      # A static library, built from the source in the z3-src crate.
      class Source
        FEATURE = %w[--features rtr-solver/z3-source].freeze
        OLDEST_CMAKE = Gem::Version.new("3.26")

        # The wheel has no copy of it.
        def self.licence
          packages = Cargo.messages("metadata", "--quiet", "--format-version", "1", *FEATURE).first.fetch("packages")
          File.expand_path("../z3/LICENSE.txt", packages.find { _1["name"] == "z3-src" }.fetch("manifest_path"))
        end

        # The crate's 504.1.0 is Z3's 5.4.1.
        def description
          both, patch = File.read(File.join(ROOT, "Cargo.lock")).match(/"z3-src"\s+version = "(\d+)\.(\d+)/).captures
          "Z3 #{[*both.to_i.divmod(100), patch].join(".")} from source"
        end

        # Only the library is kept, so that every later build links it as it would any other Z3.
        def fill(directory)
          check_tools
          messages = Cargo.messages("check", "--release", "--package", "rtr-solver", *FEATURE,
                                    "--message-format", "json-render-diagnostics")
          paths = messages.flat_map { _1.fetch("linked_paths", []) }.map { _1.delete_prefix("native=") }
          FileUtils.cp(paths.map { File.join(_1, "libz3.a") }.find { File.exist?(_1) }, directory)
        end

        private

        # Z3's own build would find out only after minutes.
        def check_tools
          cmake = version_of(ENV.fetch("CMAKE", "cmake"))
          missing = { "CMake #{OLDEST_CMAKE} or later" => cmake && cmake >= OLDEST_CMAKE,
                      "Python 3" => version_of("python3"),
                      "a C++20 library with <format>, as of GCC 13" => format_header? }.reject { |_, found| found }
          raise Unavailable, "building it needs #{missing.keys.join("; ")}" if missing.any?
        end

        def format_header?
          compiler = "#{ENV.fetch("CXX", "c++")} #{ENV.fetch("CXXFLAGS", "")}".shellsplit
          system(*compiler, *%w[-std=c++20 -E -x c++ -include format], File::NULL, %i[out err] => File::NULL)
        end

        def version_of(program)
          IO.popen([program, "--version"], &:read)[/\d+\.\d+/]&.then { Gem::Version.new(_1) }
        rescue Errno::ENOENT
          nil
        end
      end
    end
  end
end
