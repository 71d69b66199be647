# frozen_string_literal: true

require "fileutils"
require_relative "cargo"
require_relative "z3/source"
require_relative "z3/system"
require_relative "z3/wheel"

module RTR
  module Builder
    # Puts a Z3 library in vendor/z3, where .cargo/config.toml has the linker look.
    #
    # An origin has a `description`, which is cheap, and can `fill` a directory. Either may raise Unavailable.
    module Z3
      class Unavailable < StandardError; end

      HOME = File.join(ROOT, "vendor", "z3")
      # Says which Z3 it is. `RTR::Solver.z3` reads the installed copy.
      RECORD = File.join(HOME, "z3.txt")
      # The name that the linker asks for.
      LIBRARY = "libz3.#{RbConfig::CONFIG["SOEXT"]}".freeze
      ORIGINS = { "system" => System, "wheel" => Wheel, "source" => Source }.freeze

      class << self
        def provide(home = HOME)
          passed_over = []
          origins.each do |name|
            return take(ORIGINS.fetch(name).new, home, passed_over)
          rescue Unavailable => e
            passed_over << "Z3 (#{name}): #{e.message}"
          end
          abort [*passed_over, "There is no Z3 to build with: see docs/install.md."].join("\n")
        end

        # What must lie beside the solver. A link is to a library that stays where it is.
        def carried(home = HOME)
          Dir.glob("libz3*.{so,so.*,dylib}", base: home).map { File.join(home, _1) }.reject { File.symlink?(_1) }
        end

        private

        def origins
          names = ENV.fetch("RTR_Z3", "").split(",").map(&:strip)
          unknown = names - ORIGINS.keys
          abort "RTR_Z3 takes some of #{ORIGINS.keys.join(",")}, and not #{unknown.first}." if unknown.any?

          names.empty? ? ORIGINS.keys : names
        end

        def take(origin, home, passed_over)
          line = "#{origin.description}\n"
          record = File.join(home, File.basename(RECORD))
          return if File.exist?(record) && File.read(record) == line

          puts [*passed_over.slice!(0..), "Taking #{line}"]
          $stdout.flush
          replace(home) do |directory|
            origin.fill(directory)
            File.write(File.join(directory, File.basename(RECORD)), line)
          end
        end

        def replace(home)
          partial = "#{home}.#{Process.pid}"
          FileUtils.mkdir_p(partial)
          yield partial
          FileUtils.rm_rf(home)
          File.rename(partial, home)
        ensure
          FileUtils.rm_rf(partial)
        end
      end
    end
  end
end
