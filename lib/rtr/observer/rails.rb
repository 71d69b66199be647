# frozen_string_literal: true

module RTR
  module Observer
    # The trees of what a Rails application is given: its records, and the requests to its controllers.
    module Rails
      ROUTING = %w[controller action].freeze
      private_constant :ROUTING

      class << self
        def controller?(object) = defined?(::ActionController::Metal) && ::ActionController::Metal === object

        def record?(object) = defined?(::ActiveRecord::Base) && ::ActiveRecord::Base === object

        # `[:request, verb, path, params, session, "Controller#action"]`. The block gives the tree of a value.
        def request(controller)
          request = controller.request
          params = request.query_parameters.merge(request.request_parameters).to_h.except(*ROUTING)
          session = request.session.to_hash.except("flash", "session_id")
          [:request, request.request_method, request.path, yield(params), yield(session),
           "#{controller.class.name}##{controller.action_name}"]
        end

        # A row is found again if it is a fixture's. What has been assigned since is assigned again.
        def record(record, name)
          changes = yield(record.changes_to_save.transform_values(&:last).transform_keys(&:to_sym))
          return [:send, [:code, name], [:new, [changes], {}, false]] if record.new_record?

          found = [:code, "#{name}.find(#{record.id.inspect})"]
          changes.one? ? found : [:after, found, [:assign_attributes, [changes], {}, false]]
        end
      end
    end
  end
end
