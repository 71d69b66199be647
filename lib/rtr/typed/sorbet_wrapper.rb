# frozen_string_literal: true

module RTR
  module Typed
    # Writes out what Sorbet's wrapper does, as a Model: check the arguments, call the method, and check its result.
    class SorbetWrapper
      VOID = "::T::Private::Types::Void::VOID"
      # These are not checked at run time.
      ERASED = %w[Untyped Anything SelfType AttachedClassType TypeParameter TypeMember TypeTemplate TypeVariable].freeze
      # Nor are the elements of these.
      SHALLOW = { "TypedArray" => "::Array", "TypedHash" => "::Hash", "TypedRange" => "::Range", "TypedSet" => "::Set",
                  "TypedEnumerable" => "::Enumerable", "Proc" => "::Proc" }.freeze
      # An accidental TypeError, which a `raise` would not be.
      MISMATCH = "::Kernel.Integer(nil)"
      private_constant :VOID, :MISMATCH, :ERASED, :SHALLOW

      # The last name of a type's class, or of the class that Sorbet has specialised.
      def self.kind(type)
        names = type.class.ancestors.grep(Class).map { |klass| klass.name.to_s.split("::").last }
        names.intersect?(SHALLOW.keys) ? (names & SHALLOW.keys).first : names.first.sub("SimplePairUnion", "Union")
      end

      # Proofs call this for a test that they cannot make, and for a handler that the program has chosen.
      def self.unknown = nil

      def initialize(signature)
        @signature = signature
        @original = Guard.unwrap(signature.method)
      end

      def model
        Model.new(<<~RUBY, place: [SIG, 1])
          def wrapper(#{parameters})
            #{mismatch} unless #{[*positional_tests, *keyword_tests, *other_tests, "true"].join(" && ")}
            result = #{hide}(#{parameters})
            #{ending}
          end
        RUBY
      end

      private

      def kinds = @original.parameters.map(&:first)

      def fixed? = !kinds.intersect?(%i[opt rest])

      def keywords? = kinds.intersect?(%i[key keyreq keyrest])

      def parameters
        positional = fixed? ? Array.new(kinds.count(:req)) { |index| "argument#{index}" } : ["*arguments"]
        [*positional, *("**keywords" if keywords?), "&block"].join(", ")
      end

      def positional_tests
        types = @signature.arg_types.map(&:last)
        return types.map.with_index { |type, index| test(type, "argument#{index}") } if fixed?

        tests = types.map.with_index { |type, at| "(arguments.size <= #{at} || #{test(type, "arguments[#{at}]")})" }
        tests + [*@signature.rest_type].map { "arguments.drop(#{types.size}).all? { |item| #{test(_1, "item")} }" }
      end

      def keyword_tests
        known = @signature.kwarg_types
        tests = known.map { |key, type| "(!keywords.key?(:#{key}) || #{test(type, "keywords[:#{key}]")})" }
        tests + [*@signature.keyrest_type].map do |type|
          "keywords.all? { |key, item| #{known.keys}.include?(key) || #{test(type, "item")} }"
        end
      end

      def other_tests = [*@signature.block_type&.then { test(_1, "block") }, *(unknown if @signature.bind)]

      def ending
        type = @signature.public_send(%i[effective_return_type return_type].find { @signature.respond_to?(_1) })
        SorbetWrapper.kind(type) == "Void" ? VOID : "#{mismatch} unless #{test(type, "result")}; result"
      end

      def test(type, value)
        case (kind = SorbetWrapper.kind(type))
        when *ERASED then "true"
        when *SHALLOW.keys then "#{value}.is_a?(#{SHALLOW[kind]})"
        when "Simple" then instance_test(type.raw_type, value)
        when "Union" then "(#{type.types.map { |member| test(member, value) }.join(" || ")})"
        when "TypeAlias" then test(type.aliased_type, value)
        when "FixedArray" then tuple_test(type.types, value)
        else unknown
        end
      end

      def instance_test(mod, value)
        name = VM::Reflect.on_module(mod, :name)
        VM::Reflect.same?(mod, name && VM::ConstantPath.resolve(name)) ? "#{value}.is_a?(::#{name})" : unknown
      end

      def tuple_test(types, value)
        items = types.map.with_index { |type, index| " && #{test(type, "#{value}[#{index}]")}" }
        "(#{value}.is_a?(::Array) && #{value}.size == #{types.size}#{items.join})"
      end

      def unknown = "::RTR::Typed::SorbetWrapper.unknown"

      def mismatch
        handled = @signature.on_failure || Native.slot(::T::Configuration, :@call_validation_error_handler)
        handled ? unknown : MISMATCH
      end

      # Only proofs call the method by this name.
      def hide
        owner = @original.owner
        name = :"__rtr_sig_#{@signature.method_name.to_s.gsub(/\W/) { |character| "_#{character.ord}" }}"
        copy = VM::Reflect.own_method(owner, name)
        current = copy && VM::Bytecode.of(copy).equal?(VM::Bytecode.of(@original))
        VM::Hooks.quietly { VM::Reflect.define(owner, name, @original, :private) } unless current
        name
      end
    end
  end
end
