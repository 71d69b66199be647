# frozen_string_literal: true

require "rbconfig"

module RTR
  class Profiler
    # What this Ruby comes with: its RBS files, and the methods and constants that those leave out.
    module BuiltIn
      NAME = Module.instance_method(:name)
      # Ruby defines these itself, but in files that it has loaded by the time a program starts.
      PRELOADED = %w[Gem RbConfig Monitor MonitorMixin DidYouMean ErrorHighlight CROSS_COMPILING].freeze

      class << self
        # Found on disk, since Bundler hides gems that the Gemfile does not name.
        def rbs_root
          @rbs_root ||= begin
            bundled = File.join(RbConfig::CONFIG["rubylibprefix"], "gems", RbConfig::CONFIG["ruby_version"])
            found = [bundled, *Gem.path].lazy.map { |home| cores_in(home) }
            File.dirname(found.find(&:any?)&.max || raise(Error,
                                                          "the rbs gem, which comes with Ruby, is not installed"))
          end
        end

        # Lines such as `Array#push -1`, `File.open -1` and `Math::PI`.
        def listing = @listing ||= [*PRELOADED, *describe(Object, {}.compare_by_identity)].join("\n")

        private

        def cores_in(home) = Dir.glob("gems/rbs-[0-9]*/core", base: home).map { |core| File.join(home, core) }

        def describe(mod, seen)
          return [] if seen.key?(mod)

          seen[mod] = true
          name = NAME.bind_call(mod)
          constants = mod.constants(false).select { |constant| core?(mod, constant) }
          [*methods_of(mod, "#{name}#"), *methods_of(mod.singleton_class, "#{name}."),
           *constants.map { |constant| "#{name}::#{constant}" },
           *values_of(mod, constants).grep(Module).flat_map { |inner| describe(inner, seen) }]
        end

        def core?(mod, constant)
          file, line = mod.const_source_location(constant, false)
          return false if mod.autoload?(constant)

          !file || file.start_with?("<internal:") || (line.zero? && !File.absolute_path?(file))
        end

        # Reading a deprecated constant warns.
        def values_of(mod, constants)
          verbose = $VERBOSE
          $VERBOSE = nil
          constants.map { |constant| mod.const_get(constant, false) }
        ensure
          $VERBOSE = verbose
        end

        def methods_of(mod, prefix)
          names = mod.instance_methods(false) + mod.private_instance_methods(false)
          names.map { |name| "#{prefix}#{name} #{mod.instance_method(name).arity}" }
        end
      end
    end
  end
end
