# frozen_string_literal: true

module RTR
  class Replay
    # The Ruby that someone would write for a value.
    module Literal
      class << self
        def existing(value, world)
          case value
          when Float then float(value)
          when Rational then "Rational(#{value.numerator}, #{value.denominator})"
          when nil, true, false, Integer, Symbol then value.inspect
          when Module then mod(value)
          else world.constants.paths[VM::Ids.of(value)] || Check::Show.value(value)
          end
        end

        # Under the C locale `inspect` escapes what is not ASCII, and either way Ruby reads it back.
        def string(text) = text.inspect

        def mod(mod)
          home = VM::Reflect.home(mod)
          VM::Reflect.same?(home, mod) ? path(VM::Reflect.label(mod)) : "#{mod(home)}.singleton_class"
        end

        # A private constant can be named only from inside its module.
        def path(label)
          outer, _, name = label.rpartition("::")
          return label if outer.empty? || Object.const_get(outer).constants(false).include?(name.to_sym)

          "#{outer}.module_eval(#{name.dump})"
        rescue NameError
          label
        end

        def pair(key, value) = key.match?(/\A:[[:alpha:]_]\w*[?!]?\z/) ? "#{key[1..]}: #{value}" : "#{key} => #{value}"

        # What makes an instance and does nothing more.
        def blank(klass)
          return "Object.new.extend(#{mod(klass)})" unless Class === klass

          "#{mod(klass)}.#{untouched?(klass, BasicObject) ? "new" : "allocate"}"
        end

        # Whether `new` is public and runs only what Ruby gives to `base`.
        def untouched?(klass, base)
          singleton = VM::Reflect.singleton(klass)
          constructor = VM::Reflect.find_method(singleton, :new)
          initializer = VM::Reflect.find_method(klass, :initialize)
          constructor && Native.method_kind(constructor) == :core &&
            VM::Reflect.visibility(singleton, :new) == :public && VM::Reflect.same?(initializer&.owner, base)
        end

        private

        def float(value)
          return "Float::NAN" if value.nan?

          value.finite? ? value.inspect : "#{"-" if value.negative?}Float::INFINITY"
        end
      end
    end
  end
end
