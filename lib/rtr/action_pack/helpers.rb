# frozen_string_literal: true

module RTR
  module ActionPack
    # What a view gives the helpers that it includes. Each of Rails's own is known only by the type of its result.
    module Helpers
      TYPES = {
        **%i[content_tag link_to button_to mail_to image_tag safe_join raw h simple_format label_tag hidden_field_tag
             text_field_tag check_box_tag select_tag].to_h { [_1, "::ActiveSupport::SafeBuffer"] },
        **%i[pluralize time_ago_in_words distance_of_time_in_words dom_id url_for
             options_for_select].to_h { [_1, "::String"] },
        **%i[truncate sanitize strip_tags number_to_currency number_to_percentage number_with_delimiter
             number_with_precision number_to_human_size].to_h { [_1, "::String or nil"] }
      }.freeze

      class << self
        def helper?(mod) = controllers_with(mod).any?

        # An application may give each controller only the helpers that it names.
        def controllers_with(mod)
          return [] if Class === mod || base.nil?

          [base, *base.descendants.select(&:name).sort_by(&:name)].select { |klass| klass._helpers.include?(mod) }
        end

        def base
          found = VM::ConstantPath.resolve("ApplicationController") unless Object.autoload?(:ApplicationController)
          found if found.respond_to?(:_helpers)
        end

        def stand_in(mod, name)
          return if Object.method_defined?(name) || Object.private_method_defined?(name) || !helper?(mod)
          return if controllers_with(mod).any? { |klass| overridden?(klass._helpers, name) }
          return Model::StandIns.call(StandIns::Responses, :params) if name == :params

          typed(name) || route(name) || (OPAQUE if ::ActionView::Base.method_defined?(name))
        end

        def typed(name) = TYPES[name]&.then { |type| giving(name, type) }

        def route(name)
          routes = base&._routes&.named_routes if name.end_with?("_path", "_url")
          giving(name, "::String") if routes&.route_defined?(name)
        end

        private

        def overridden?(helpers, name)
          VM::Reflect.find_method(helpers, name)&.then { |method| !ActionPack.own?(method) }
        end

        def giving(name, type)
          Model::StandIns.call(StandIns::Responses, :typed, name.inspect, type.dump,
                               assumptions: ["`#{name}` takes the arguments that it is given"])
        end
      end
    end
  end
end
