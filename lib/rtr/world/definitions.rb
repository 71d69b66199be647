# frozen_string_literal: true

module RTR
  class World
    # What kind of thing a method is: readable source, an accessor, one of Ruby's own, a model, or opaque.
    module Definitions
      MARKERS = %i[assert assume invariant owns].freeze
      private_constant :MARKERS

      class << self
        def of(method, receiver_class, world)
          Model.for(receiver_class, method)&.definition || by_kind(method, world)
        rescue VM::Sources::Unreadable => e
          opaque(e.message)
        end

        def opaque(why) = { kind: :opaque, why: }

        # Whether Ruby itself comes with the code at this path.
        def ruby_own?(path)
          path.start_with?("<internal:") ||
            (File.basename(path) == "set.rb" && path == Object.const_source_location(:Set)&.first)
        end

        private

        def by_kind(method, world)
          case Native.method_kind(method)
          when :def, :block then written_in_ruby(method, world)
          when :reader then { kind: :reader, field: "@#{method.original_name}" }
          when :writer then { kind: :writer, field: "@#{method.original_name.name.chop}" }
          when :core then builtin(method)
          when :optimized then member(method) || builtin(method)
          when :extension then in_extension(method)
          else opaque("is not available on this platform")
          end
        end

        def in_extension(method)
          modelled = Natives.modelled?(Native.method_origin(method), method.original_name)
          modelled ? builtin(method) : opaque("is written in C, in an extension").merge(native: true)
        end

        def written_in_ruby(method, world)
          path = method.source_location&.first
          return builtin(method) if path && (ruby_own?(path) || marker?(method, path))

          block = Native.method_block(method)
          world.constants.expect(VM::Bytecode.of(method))
          { kind: :source, code: world.read(method, block ? Code.of_block(block, world) : Code.of_method(method)) }
        end

        def marker?(method, path)
          MARKERS.include?(method.original_name) && path == RTR.method(:results).source_location.first
        end

        def member(method)
          return unless VM::Reflect.below?(Native.method_origin(method), Struct)

          name = method.original_name.name
          method.arity.zero? ? { kind: :member_reader, member: name } : { kind: :member_writer, member: name.chop }
        end

        def builtin(method)
          origin = Native.method_origin(method)
          name = method.original_name
          home = VM::Reflect.home(origin)
          return { kind: :builtin, key: key(origin, name) } unless struct_class?(home, origin)

          { kind: :builtin, key: %i[new []].include?(name) ? "Class#new" : "Struct.#{name}" }
        end

        # `Kernel.format` is `format`.
        def key(origin, name)
          return "ENV.#{name}" if VM::Reflect.same?(origin, ENV.singleton_class)

          is_function = VM::Reflect.same?(origin, Kernel.singleton_class) && Kernel.private_method_defined?(name)
          VM::Reflect.method_label(is_function ? Kernel : origin, name)
        end

        def struct_class?(home, origin)
          !VM::Reflect.same?(home, origin) && !VM::Reflect.same?(home, Struct) && VM::Reflect.below?(home, Struct)
        end
      end
    end
  end
end
