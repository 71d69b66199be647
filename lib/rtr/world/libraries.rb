# frozen_string_literal: true

require "rbconfig"

module RTR
  class World
    # Which library a method comes from. An effect row is about the library's own method, and not one that replaces it.
    module Libraries
      RUBY = "ruby"
      HOMES = RbConfig::CONFIG.values_at("rubylibdir", "rubyarchdir").flat_map do |directory|
        ["#{directory}/", *("#{File.realpath(directory)}/" if File.exist?(directory))]
      end.uniq.freeze
      GEM = %r{.*/(?:gems|extensions/[^/]+/[^/]+)/([^/]+?)-\d[^/]*/}
      # Where a system's packages put libraries, with no gem around them.
      PACKAGED = %r{/(?:vendor|site)_ruby/(?:\d[^/]*/)?([^/.]+)}
      COLLECTIONS = [String, Array, Hash].freeze
      private_constant :RUBY, :HOMES, :GEM, :PACKAGED, :COLLECTIONS

      class << self
        # "ruby" for what comes with Ruby, the name of an installed gem, or nil.
        def of(method)
          case Native.method_kind(method)
          when :core, :optimized then RUBY
          when :extension then at(Native.method_file(method))
          else at(method.source_location&.first)
          end
        end

        # The same for a subclass of String, Array or Hash, by its methods. Ruby forgets where an autoloaded class is.
        def of_collection(klass)
          return unless COLLECTIONS.any? { |core| !core.equal?(klass) && VM::Reflect.below?(klass, core) }

          methods = VM::Reflect.own_names(klass).sort.lazy.filter_map { |name| VM::Reflect.own_method(klass, name) }
          methods.filter_map { |method| of(method) }.first
        end

        def at(path)
          path && (path.start_with?("<internal:", *HOMES) ? RUBY : path.scrub[GEM, 1] || path.scrub[PACKAGED, 1])
        end
      end
    end
  end
end
