# frozen_string_literal: true

module RTR
  class World
    # The calls that the configuration says change nothing.
    module Inert
      LOGGERS = %w[Logger ActiveSupport::LoggerThreadSafeLevel].freeze
      LOGGING = %i[add log debug info warn error fatal unknown].freeze
      PRINTING = %i[puts print warn].freeze
      private_constant :LOGGERS, :LOGGING, :PRINTING

      class << self
        # The part of the answer about a method that says whether it is inert, and what it then gives.
        def describe(method, ancestors)
          listed?(method, ancestors) ? { inert: true, result: result(method) } : { inert: false }
        end

        private

        # A class may be named for a method that it inherits. An override below it is other code.
        def listed?(method, ancestors)
          name = method.name
          calls = RTR.configuration.inert.select { |call| call.end_with?(name.name) }
          return !calls.empty? if calls.empty? || calls.include?(name.name)

          ancestors.any? { |mod| calls.include?(VM::Reflect.method_label(mod, name)) && runs?(mod, method) }
        end

        def runs?(mod, method)
          [mod, VM::Reflect.find_method(mod, method.name)&.owner].any? { VM::Reflect.same?(_1, method.owner) }
        end

        def result(method)
          home = VM::Reflect.label(VM::Reflect.home(method.owner))
          return { kind: :bool, value: true } if LOGGERS.include?(home) && LOGGING.include?(method.name)

          { kind: :nil } if home == "Kernel" && PRINTING.include?(method.name)
        end
      end
    end
  end
end
