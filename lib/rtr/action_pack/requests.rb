# frozen_string_literal: true

module RTR
  module ActionPack
    # Makes controllers, their `params` and views for real runs. No filter is run.
    module Requests
      VALUES = "String or Integer or Array<String> or %bool"
      private_constant :VALUES

      class << self
        def install
          Model.build(::ActionController::Parameters, object: method(:parameters_object),
                                                      ruby: ->(_, fields) { parameters(fields) },
                                                      state: ->(params) { params.to_unsafe_h.to_h.transform_keys(&:to_sym) },
                                                      draw: ->(generator, _) { draw_parameters(generator) })
          Model.build(::ActionController::Metal, object: method(:controller_object), ruby: method(:controller),
                                                 state: method(:state), draw: method(:draw_controller))
          Model.host { |mod| "#{controller(Helpers.base, {})}.view_context" if Helpers.helper?(mod) }
        end

        private

        def evaluate(ruby) = RubyVM::InstructionSequence.compile(ruby).eval

        def parameters_object(klass, fields) = klass.new(fields.transform_keys { |name| name.name.delete_prefix("key ") })

        def parameters(fields)
          pairs = fields.filter_map do |name, text|
            Replay::Literal.pair(name.name.delete_prefix("key ").to_sym.inspect, text) if name.start_with?("key ") && text != "nil"
          end
          "ActionController::Parameters.new#{"(#{pairs.join(", ")})" if pairs.any?}#{".permit!" if fields[:permitted?] == "true"}"
        end

        def controller(klass, fields)
          steps = ["set_request!(ActionDispatch::TestRequest.create)", "set_response!(ActionDispatch::TestResponse.new)",
                   *("params = #{fields[:params]}" if fields[:params]), *("head(:ok)" if fields[:performed?] == "true"),
                   *fields.select { |name, _| name.start_with?("@") }.map { "instance_variable_set(#{_1.inspect}, #{_2})" }]
          "#{Replay::Literal.mod(klass)}.new.tap { |controller| #{steps.map { "controller.#{_1}" }.join("; ")} }"
        end

        def controller_object(klass, fields)
          evaluate(controller(klass, {})).tap do |controller|
            fields.each { |name, value| name == :params ? controller.params = value : controller.instance_variable_set(name, value) }
          end
        end

        def state(controller) = VM::Reflect.fields(controller).reject { |name, _| name.start_with?("@_") }

        # Its keys are the Symbols that the code names.
        def draw_parameters(generator)
          dice = generator.dice
          keys = Array.new(dice.size.zero? ? 0 : dice.within(1..4)) { dice.word(Symbol) }.compact.uniq
          fields = keys.to_h { |key| [:"key #{key}", generator.drawn { draw_value(generator) }] }
          Search::Record.new(::ActionController::Parameters, fields, [])
        end

        def draw_value(generator)
          return draw_parameters(generator) if !generator.deep? && generator.dice.chance?(0.25)

          number = Search::Scalars.draw(Integer, generator.dice).value.to_s if generator.dice.chance?(0.3)
          number ? Search::Scalars.literal(number) : generator.draw(Search::Generator.type(VALUES), Check::Frame.new(nil))
        end

        # A field that a filter would have set is given an object of the class that it is named for.
        def draw_controller(generator, klass)
          listings = generator.reach.listings
          unset = (listings.flat_map(&:fields) - listings.flat_map(&:assigned_fields)).uniq.grep_v(/\A@_/)
          fields = unset.to_h { |field| [field, generator.drawn { named_for(generator, field) }] }
          Search::Record.new(klass, { params: generator.drawn { draw_parameters(generator) }, **fields }, [:params, *unset])
        end

        def named_for(generator, field)
          klass = VM::ConstantPath.resolve(field.name.delete_prefix("@").camelize)
          Class === klass && Model.builder_for(klass) ? generator.objects.make(klass, []) : Search::Runner.abandon
        end
      end
    end
  end
end
