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
          else Names.path(world.constants.paths[VM::Ids.of(value)], value) || Names.handle(value)
          end
        end

        # Under the C locale `inspect` escapes what is not ASCII, and either way Ruby reads it back.
        def string(text) = text.inspect

        def mod(mod) = Names.of(mod) || Names.handle(mod)

        def pair(key, value) = key.match?(/\A:[[:alpha:]_]\w*[?!]?\z/) ? "#{key[1..]}: #{value}" : "#{key} => #{value}"

        def receiver(text) = text.match?(/\A(\{|-|[^(\["]*\.\.)/) ? "(#{text})" : text

        # A name for a variable that holds an instance.
        def variable(klass)
          (VM::Reflect.label(klass)[/[A-Z][A-Za-z0-9]*\z/] || "object").gsub(/(?<=[a-z0-9])(?=[A-Z])/, "_").downcase
        end

        # What makes an instance and does nothing more.
        def blank(klass)
          return "Object.new.extend(#{mod(klass)})" unless Class === klass
          return "#{mod(klass)}.instance" if singleton?(klass)
          return "#{mod(klass)}.new" if untouched?(klass, BasicObject)

          core_call(mod(klass), VM::Reflect.singleton(klass), Class, :allocate)
        end

        # A call of the method that `base` has, whatever the receiver's class has made of it.
        def core_call(receiver, klass, base, name, *arguments)
          intact = VM::Reflect.visibility(klass, name) == :public &&
                   VM::Reflect.same?(VM::Reflect.find_method(klass, name)&.owner, base)
          return "#{receiver}[#{arguments.first}] = #{arguments.last}" if intact && name == :[]=
          return "#{receiver}.#{name}#{"(#{arguments.join(", ")})" unless arguments.empty?}" if intact

          "#{mod(base)}.instance_method(#{name.inspect}).bind_call(#{[receiver, *arguments].join(", ")})"
        end

        # The name by which an instance takes a private message. A class may have a `send` of its own, or none.
        def sender(mod)
          own = VM::Reflect.find_method(mod, :send)&.owner
          VM::Reflect.same?(own, Kernel) || !(own || Class === mod) ? "send" : "__send__"
        end

        def singleton?(klass)
          VM::ConstantPath.resolve("Singleton").then { Module === _1 && VM::Reflect.below?(klass, _1) }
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
