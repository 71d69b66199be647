# frozen_string_literal: true

require "fileutils"
require "rbconfig"
require_relative "builder/cargo"
require_relative "builder/z3"

module RTR
  # Builds the extension and the solver with cargo, and puts them where `require "rtr"` looks.
  # `gem install` and `rake compile` both come here.
  module Builder
    EXTENSION = File.join(ROOT, "lib", "rtr", "rtr.#{RbConfig::CONFIG["DLEXT"]}")
    SOLVER = File.join(ROOT, "lib", "rtr", "solver")

    class << self
      def compile
        Z3.provide
        cargo "build", "--release", "--package", "rtr", "--package", "rtr-solver"
        install Cargo.built("librtr.#{RbConfig::CONFIG["SOEXT"]}"), EXTENSION
        install_solver [Cargo.built("rtr-solver"), Z3::RECORD, *Z3.carried]
      end

      # An installed gem has no use for the 400 MB that building it leaves behind.
      def compile_and_tidy
        made = %w[target vendor].map { File.join(ROOT, _1) }.reject { File.exist?(_1) }
        compile
      ensure
        FileUtils.rm_rf(made)
      end

      def cargo(...) = Cargo.run(...)

      private

      def install_solver(files)
        files.each { |file| install file, File.join(SOLVER, File.basename(file)) }
        others = Dir.glob("libz3*", base: SOLVER) - files.map { File.basename(_1) }
        FileUtils.rm_f(others.map { File.join(SOLVER, _1) })
      end

      # Writing over a file that a running process has mapped would crash that process.
      def install(from, to)
        return if File.exist?(to) && FileUtils.compare_file(from, to)

        FileUtils.mkdir_p(File.dirname(to))
        partial = "#{to}.#{Process.pid}"
        FileUtils.install(from, partial, mode: File.executable?(from) ? 0o755 : 0o644)
        File.rename(partial, to)
      end
    end
  end
end
