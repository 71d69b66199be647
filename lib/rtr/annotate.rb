# frozen_string_literal: true

require_relative "annotate/shadowed_method"

module RTR
  # The annotations, for a class or module to `extend`. A method of the same name that it inherits goes on working.
  module Annotate
    # So that they can be written in `class << self` too.
    def self.extended(base)
      super
      return unless Module === base && !base.singleton_class?

      Frameworks.detect
      Ledger.open(base)
      base.singleton_class.extend(self)
    end

    # `type SIGNATURE`, `type NAME, SIGNATURE` or `type OWNER, NAME, SIGNATURE`.
    def type(*arguments, **options, &block)
      return super if ShadowedMethod.new(self, :type).meant?(arguments, options, block)

      owner, name = Annotate.target(self, arguments[...-1])
      Declaration.new(owner, caller_locations(1, 1).first).type(name, arguments.last, options)
    end

    def var_type(*arguments, **options, &block)
      return super if ShadowedMethod.new(self, :var_type).meant?(arguments, options, block)

      Declaration.new(self, caller_locations(1, 1).first).var_type(*arguments, **options)
    end

    def invariant(*arguments, **options, &block)
      return super if ShadowedMethod.new(self, :invariant).meant?(arguments, options, block)

      Declaration.new(self, caller_locations(1, 1).first).invariant(*arguments, **options)
    end

    def pre(*arguments, **options, &block)
      return super if ShadowedMethod.new(self, :pre).meant?(arguments, options, block)

      owner, name = Annotate.target(self, arguments, **options)
      Declaration.new(owner, caller_locations(1, 1).first).condition(:pre, name, block)
    end

    def post(*arguments, **options, &block)
      return super if ShadowedMethod.new(self, :post).meant?(arguments, options, block)

      owner, name = Annotate.target(self, arguments, **options)
      Declaration.new(owner, caller_locations(1, 1).first).condition(:post, name, block)
    end

    def predicate(*arguments, **options, &block)
      return super if ShadowedMethod.new(self, :predicate).meant?(arguments, options, block)

      Declaration.new(self, caller_locations(1, 1).first).predicate(*arguments, **options)
    end

    def self.target(default, arguments)
      raise ArgumentError, "expected at most a class and a method's name" if arguments.size > 2

      arguments.size == 2 ? arguments : [default, arguments.first]
    end
  end
end
