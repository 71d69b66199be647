# frozen_string_literal: true

require_relative "errors"

module RTR
  # Loads a gem that only one feature needs, and so is no dependency. It need not be in the bundle, if it is installed.
  module Optional
    # bin/setup puts here what Debian lacks.
    CHECKOUT = File.expand_path("../../vendor/gems", __dir__)
    private_constant :CHECKOUT

    class << self
      def load(name, feature)
        require name
      rescue LoadError
        add(name) or raise Error, "#{feature} needs the gem #{name}: add it to the Gemfile, or `gem install #{name}`"

        require name
      end

      private

      def add(name)
        specification = installed(name) or return false
        specification.runtime_dependencies.each { |other| add(other.name) unless Gem.loaded_specs.key?(other.name) }
        $LOAD_PATH.concat(specification.full_require_paths - $LOAD_PATH)
      end

      def installed(name)
        homes = [*Gem.path, *Gem.default_path, CHECKOUT].uniq
        files = homes.flat_map { Dir.glob("#{name}-[0-9]*.gemspec", base: "#{_1}/specifications").product([_1]) }
        files.filter_map { |file, home| Gem::Specification.load("#{home}/specifications/#{file}") }.max_by(&:version)
      end
    end
  end
end
