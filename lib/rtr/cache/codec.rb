# frozen_string_literal: true

module RTR
  class Cache
    # Plain data as one line of text. Marshal could run code from a foreign file, and JSON adds methods to Object.
    module Codec
      WORDS = { "nil" => nil, "true" => true, "false" => false }.freeze
      private_constant :WORDS

      class << self
        def dump(value)
          case value
          when Hash then ["{#{value.size}", *value.map { |key, item| "#{key}\t#{dump(item)}" }].join("\t")
          when Array then ["[#{value.size}", *value.map { |item| dump(item) }].join("\t")
          when String then value.dump
          else value.inspect
          end
        end

        def load(text) = read(text.split("\t"))

        def string(text) = text.undump.force_encoding(Encoding::UTF_8)

        private

        def read(tokens)
          case (token = tokens.shift)[0]
          when "{" then Array.new(token[1..].to_i) { [tokens.shift.to_sym, read(tokens)] }.to_h
          when "[" then Array.new(token[1..].to_i) { read(tokens) }
          when '"' then string(token)
          else WORDS.fetch(token) { Integer(token) }
          end
        end
      end
    end
  end
end
