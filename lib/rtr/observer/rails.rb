# frozen_string_literal: true

module RTR
  module Observer
    # Knows Rails' own objects, and gives the tree of a request to a controller.
    module Rails
      ROUTING = %w[controller action].freeze
      ANCESTORS = Module.instance_method(:ancestors)
      NAME = Module.instance_method(:name)
      private_constant :ROUTING, :ANCESTORS, :NAME

      class << self
        def controller?(object) = defined?(::ActionController::Metal) && ::ActionController::Metal === object

        def record?(object) = defined?(::ActiveRecord::Base) && ::ActiveRecord::Base === object

        def model?(mod) = Class === mod && ANCESTORS.bind_call(mod).any? { NAME.bind_call(_1) == "ActiveRecord::Base" }

        # `[:request, verb, path, params, session, "Controller#action"]`. The block gives the tree of a value.
        def request(controller)
          request = controller.request
          params = request.query_parameters.merge(request.request_parameters).to_h.except(*ROUTING)
          session = request.session.to_hash.except("flash", "session_id")
          [:request, request.request_method, request.path, yield(params), yield(session),
           "#{controller.class.name}##{controller.action_name}"]
        end
      end
    end
  end
end
