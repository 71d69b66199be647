# frozen_string_literal: true

# A stand-in for sorbet-runtime, which Debian lacks: the shape that the verifier reads, and a wrapper like its own.
module T
  module Types
    Simple = Struct.new(:raw_type) { def valid?(value) = value.is_a?(raw_type) }
    Union = Struct.new(:types) { def valid?(value) = types.any? { |type| type.valid?(value) } }
  end

  module Private
    module Types
      class Void
        VOID = Module.new
      end
    end

    module Methods
      # rubocop:disable Lint/StructNewOverride -- `method` is Sorbet's name for it.
      Signature = Struct.new(:method, :method_name, :arg_types, :req_arg_count, :return_type, :kwarg_types, :mode,
                             :rest_type, :keyrest_type, :block_type, :bind, :on_failure, :req_kwarg_names)
      # rubocop:enable Lint/StructNewOverride
      ALL = {} # rubocop:disable Style/MutableConstant
    end
  end

  module Configuration; end

  module Utils
    def self.signature_for_method(method) = Private::Methods::ALL[[method.owner, method.name]]

    def self.run_all_sig_blocks = nil
  end

  def self.nilable(klass) = Types::Union.new([klass, NilClass].map { Types::Simple.new(_1) })

  def self.coerce(type) = Module === type ? Types::Simple.new(type) : type

  def self.check(what, type, value) = type.valid?(value) ? value : raise(TypeError, "#{what}: Expected type #{type}")

  # `sig` takes the result's type, or nil for `void`, and those of the parameters.
  module Sig
    def sig(result, **parameters) = @sig = [result, parameters]

    def method_added(name)
      return super unless @sig

      result, parameters = @sig
      @sig = nil
      types = parameters.transform_values { |type| T.coerce(type) }.to_a
      result = result ? T.coerce(result) : Private::Types::Void.new
      wrap(Private::Methods::Signature.new(instance_method(name), name, types, types.size, result, {}, "standard"))
    end

    def wrap(signature)
      Private::Methods::ALL[[self, signature.method_name]] = signature
      define_method(signature.method_name) do |*arguments|
        signature.arg_types.zip(arguments) { |(name, type), value| T.check("Parameter '#{name}'", type, value) }
        value = signature.method.bind_call(self, *arguments)
        type = signature.return_type
        Private::Types::Void === type ? Private::Types::Void::VOID : T.check("Return value", type, value)
      end
    end
  end
end
