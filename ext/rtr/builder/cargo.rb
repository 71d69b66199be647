# frozen_string_literal: true

require "json"
require "rbconfig"
require "tempfile"

module RTR
  module Builder
    ROOT = File.expand_path("../../..", __dir__)

    # Runs cargo on the workspace, for the Ruby that is running. A failure ends the build.
    module Cargo
      class << self
        def run(*arguments, **options)
          command = [ENV.fetch("CARGO", "cargo"), *arguments]
          case system(environment, *command, chdir: ROOT, **options)
          when nil then abort "Building verify needs #{command.first}, which could not be run. Rust is at https://rustup.rs."
          when false then abort "#{command.join(" ")} failed."
          end
        end

        # The lines of JSON that it prints.
        def messages(*arguments)
          Tempfile.create do |file|
            run(*arguments, out: file)
            File.readlines(file, encoding: "UTF-8").map { JSON.parse(_1) }
          end
        end

        def built(name) = File.join(File.expand_path(ENV.fetch("CARGO_TARGET_DIR", "target"), ROOT), "release", name)

        private

        # rb-sys starts over whenever RUBY changes, so it is left unset where a plain `cargo` would find the same Ruby.
        def environment
          candidates = ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).map { File.join(_1, "ruby") }
          found = candidates.find { |path| File.executable?(path) }
          found && File.identical?(found, RbConfig.ruby) ? {} : { "RUBY" => RbConfig.ruby }
        end
      end
    end
  end
end
