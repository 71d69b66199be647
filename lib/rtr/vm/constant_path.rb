# frozen_string_literal: true

module RTR
  module VM
    # Follows a path such as "A::B", through private constants too, and never autoloads.
    module ConstantPath
      NAME = /\A[[:upper:]](?:\w|[^[:ascii:]])*\z/
      private_constant :NAME

      class << self
        # What the path leads to, or nil. The block is called if a step has yet to be autoloaded.
        def resolve(path, from: Object, inherit: true)
          path.delete_prefix("::").split("::").inject(from) do |outer, name|
            return nil unless holds?(outer, name, inherit)
            return (yield if block_given?) if Reflect.on_module(outer, :autoload?, name, inherit)

            Native.constant(outer, name.to_sym)
          end
        end

        private

        def holds?(outer, name, inherit)
          Module === outer && name.match?(NAME) && Reflect.on_module(outer, :const_defined?, name, inherit)
        end
      end
    end
  end
end
