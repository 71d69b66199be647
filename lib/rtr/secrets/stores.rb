# frozen_string_literal: true

module RTR
  class Secrets
    # The places where programs keep secrets. Real runs can reach these without the engine having read them.
    module Stores
      @stores = { "ENV" => -> { ENV.to_h } }

      class << self
        # `name` is the Ruby for a Hash, which the block gives if the program has loaded it.
        def add(name, &contents) = @stores[name] = contents

        def secrets = @stores.flat_map { |name, contents| within(contents.call, name) }.reject { directory?(_1.text) }

        private

        def within(value, name)
          case value
          when Hash then value.to_a.flat_map { |key, item| within(item, "#{name}[#{key.inspect}]") }
          when Array then value.each_with_index.flat_map { |item, index| within(item, "#{name}[#{index}]") }
          when String, Symbol, Integer, Float then [Secret.new(Readings.text(value), name, true)]
          else []
          end
        end

        # A directory, such as HOME, is in every message that names a file.
        def directory?(text) = text.start_with?("/") && !text.include?("\0") && File.directory?(text)
      end
    end
  end
end
