# frozen_string_literal: true

module RTR
  # The annotations, for a class or module to `extend`.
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
    def type(*target, signature, **options)
      owner, name = Annotate.target(self, target)
      Declaration.new(owner, caller_locations(1, 1).first).type(name, signature, options)
    end

    def var_type(field, type) = Declaration.new(self, caller_locations(1, 1).first).var_type(field, type)

    def invariant(text) = Declaration.new(self, caller_locations(1, 1).first).invariant(text)

    def pre(*target, &block)
      owner, name = Annotate.target(self, target)
      Declaration.new(owner, caller_locations(1, 1).first).condition(:pre, name, block)
    end

    def post(*target, &block)
      owner, name = Annotate.target(self, target)
      Declaration.new(owner, caller_locations(1, 1).first).condition(:post, name, block)
    end

    def predicate(name) = Declaration.new(self, caller_locations(1, 1).first).predicate(name)

    def self.target(default, arguments)
      raise ArgumentError, "expected at most a class and a method's name" if arguments.size > 2

      arguments.size == 2 ? arguments : [default, arguments.first]
    end
  end
end
