# frozen_string_literal: true

require "fileutils"
require "rbconfig"

module RTR
  # Builds the extension and the solver with cargo, and puts them where `require "rtr"` looks.
  # `gem install` and `rake compile` both come here.
  module Builder
    ROOT = File.expand_path("../..", __dir__)
    LIBRARY = File.join(ROOT, "lib", "rtr")

    class << self
      def compile
        run File.join(ROOT, "bin", "vendor-z3")
        cargo "build", "--release", "--package", "rtr", "--package", "rtr-solver"
        install built("librtr.#{RbConfig::CONFIG["SOEXT"]}"), File.join(LIBRARY, "rtr.#{RbConfig::CONFIG["DLEXT"]}")
        [built("rtr-solver"), *z3_libraries].each do |file|
          install file, File.join(LIBRARY, "solver", File.basename(file))
        end
      end

      # An installed gem has no use for the gigabyte that building it leaves behind.
      def compile_and_tidy
        compile
        return if File.exist?(File.join(ROOT, "Rakefile"))

        FileUtils.rm_rf([File.join(ROOT, "target"), File.join(ROOT, "vendor")])
      end

      def cargo(*arguments) = run(ENV.fetch("CARGO", "cargo"), *arguments)

      private

      def run(*command)
        case system(environment, *command, chdir: ROOT)
        when nil then abort "Building verify needs #{command.first}, which could not be run. Rust is at https://rustup.rs."
        when false then abort "#{command.join(" ")} failed."
        end
      end

      # rb-sys starts over whenever RUBY changes, so it is left unset where a plain `cargo` would find the same Ruby.
      def environment
        candidates = ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).map { |directory| File.join(directory, "ruby") }
        found = candidates.find { |path| File.executable?(path) }
        found && File.identical?(found, RbConfig.ruby) ? {} : { "RUBY" => RbConfig.ruby }
      end

      def built(name) = File.join(File.expand_path(ENV.fetch("CARGO_TARGET_DIR", "target"), ROOT), "release", name)

      # The loader asks for the name with a version in it. A Z3 of the user's own stays where it is.
      def z3_libraries
        return [] if ENV.key?("Z3_LIBRARY_PATH_OVERRIDE")

        Dir.glob("vendor/z3/libz3.*.*", base: ROOT).map { |path| File.join(ROOT, path) }
      end

      # Writing over a file that a running process has mapped would crash that process.
      def install(from, to)
        return if File.exist?(to) && FileUtils.compare_file(from, to)

        FileUtils.mkdir_p(File.dirname(to))
        partial = "#{to}.#{Process.pid}"
        FileUtils.install(from, partial, mode: 0o755)
        File.rename(partial, to)
      end
    end
  end
end
