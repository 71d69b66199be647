# frozen_string_literal: true

module RTR
  class World
    # Runs one of Ruby's own pure methods on constants. rust/engine/prelude/computed.txt lists them.
    module Computed
      # Such a directive calls a method of its value, or may make a huge String.
      OPEN_DIRECTIVE = /%[^a-zA-Z%]*(?:[ps*{<]|\d{4})/
      private_constant :OPEN_DIRECTIVE

      class << self
        # Nil if it raises, or gives what no literal can stand for.
        def result(key, operands, values)
          owner, name = key.split("#")
          receiver, *arguments = operands.map { |operand| value(operand) }
          method = VM::Reflect.own_method(Object.const_get(owner), name.to_sym)
          return unless method && Native.method_kind(method) == :core && method.original_name.name == name

          literal(method.bind_call(receiver, *arguments), values) if closed?(owner, name, [receiver, *arguments].compact)
        rescue StandardError
          nil
        end

        private

        # `format` refuses spare arguments under `$DEBUG`, and warns of them under `$VERBOSE`.
        def closed?(owner, name, (template, *arguments))
          return true unless owner == "Kernel" || name == "%"

          String === template && !template.match?(OPEN_DIRECTIVE) && template.gsub("%%", "").count("%") == arguments.size
        end

        def value(operand)
          return operand[:text].dup.force_encoding(Encoding::UTF_8) if operand[:kind] == "text"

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
