# frozen_string_literal: true

module RTR
  class World
    # Runs one of Ruby's own pure methods on constants. rust/engine/prelude/computed.txt lists them.
    module Computed
      # Such a directive calls a method of its value, or may make a huge String.
      OPEN_DIRECTIVE = /%[^a-zA-Z%]*(?:[ps*{<]|\d{4})/
      # An ASCII String may be marked with any of these, and the result must not depend on which.
      ENCODINGS = [Encoding::UTF_8, Encoding::US_ASCII, Encoding::BINARY].freeze
      private_constant :OPEN_DIRECTIVE, :ENCODINGS

      class << self
        # Nil if it raises, or gives what no literal can stand for.
        def result(key, operands, values)
          owner, name = key.split("#")
          method = VM::Reflect.own_method(Object.const_get(owner), name.to_sym)
          return unless method && Native.method_kind(method) == :core && method.original_name.name == name
          return unless closed?(owner, name, operands.map { value(_1) }.compact)

          results = ENCODINGS.map { |encoding| new_result(method, operands.map { value(_1, encoding) }) }
          literal(results.first.first, values) if results.all? && results.uniq.one?
        rescue StandardError
          nil
        end

        private

        # In a list of one. Nil for a String that is no new one, as `"".capitalize` gives.
        def new_result(method, operands)
          result = method.bind_call(*operands)
          [result] unless String === result && (result.frozen? || operands.any? { |operand| operand.equal?(result) })
        end

        # `format` refuses spare arguments under `$DEBUG`, and warns of them under `$VERBOSE`.
        def closed?(owner, name, (template, *arguments))
          return true unless owner == "Kernel" || name == "%"

          String === template && !template.match?(OPEN_DIRECTIVE) &&
            template.gsub("%%", "").count("%") == arguments.size
        end

        def value(operand, ascii = Encoding::UTF_8)
          text = operand[:text]
          return String.new(text, encoding: text.ascii_only? ? ascii : Encoding::UTF_8) if text

          datum = operand[:datum]
          case datum[:kind]
          when "integer" then Integer(datum[:digits])
          when "float" then [datum[:bits]].pack("Q>").unpack1("G")
          when "symbol" then datum[:name].to_sym
          end
        end

        def literal(result, values)
          case result
          when String then { kind: :text, text: result } if result.ascii_only? || utf8?(result)
          when Array then result.map { literal(_1, values) }.then { |items| { kind: :list, items: } if items.all? }
          else { kind: :immediate, datum: values.datum(result) } if Values.immediate?(result)
          end
        end

        def utf8?(text) = text.encoding == Encoding::UTF_8 && text.valid_encoding?
      end
    end
  end
end
