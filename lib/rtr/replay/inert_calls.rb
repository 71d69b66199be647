# frozen_string_literal: true

module RTR
  class Replay
    # Skips, in a sandbox, the calls that the program says change nothing. One that reports a metric would be stopped.
    module InertCalls
      # Stands for the result of a skipped call. A run that uses it says nothing.
      class Skipped < BasicObject
        def method_missing(*) = Session.current.interrupt("it uses the result of an inert call")

        def respond_to_missing?(*) = false
      end

      class << self
        # The default ones only print, which is harmless in a sandbox.
        def listed = RTR.configuration.inert - Configuration::INERT

        def skip
          @skip ||= listed.each do |call|
            path, separator, name = call.rpartition(/[#.]/)
            owners(path, separator, name.to_sym).each do |owner|
              Sandbox::Patch.replace(owner, name.to_sym) { |*| Skipped.new }
            end
          end
        end

        def mentioned?(description) = description.include?(Skipped.name)

        private

        def owners(path, separator, name)
          return definers(name) if path.empty?

          mod = VM::ConstantPath.resolve(path)
          return [] unless Module === mod

          mod = VM::Reflect.singleton(mod) if separator == "."
          VM::Reflect.defines?(mod, name) ? [mod] : []
        end

        def definers(name)
          ObjectSpace.each_object(Module).select { |mod| VM::Reflect.defines?(mod, name, inherit: false) }
        end
      end
    end
  end
end
