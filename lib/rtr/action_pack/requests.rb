# frozen_string_literal: true

module RTR
  module ActionPack
    # Makes controllers, their `params` and views for real runs. No filter is run.
    module Requests
      VALUES = "String or Integer or Array<String> or %bool"
      REQUESTING = ["set_request!(ActionDispatch::TestRequest.create)",
                    "set_response!(ActionDispatch::TestResponse.new)"].freeze
      private_constant :VALUES, :REQUESTING

      class << self
        def install
          Model.build(::ActionController::Parameters, object: method(:parameters_object),
                                                      ruby: ->(_, fields) { parameters(fields) },
                                                      state: ->(params) { params.to_unsafe_h.to_h.symbolize_keys },
                                                      draw: ->(generator, _) { draw_parameters(generator) })
          Model.build(::ActionController::Metal, object: method(:controller_object), ruby: method(:controller),
                                                 state: method(:state), draw: method(:draw_controller))
          Model.host { |mod| Helpers.controllers_with(mod).first&.then { "#{controller(_1, {})}.view_context" } }
        end

        private

        def evaluate(ruby) = RubyVM::InstructionSequence.compile(ruby).eval

        def parameters_object(klass, fields) = klass.new(fields.transform_keys { _1.name.delete_prefix("key ") })

        def parameters(fields)
          pairs = fields.filter_map do |name, text|
            key = name.name[/\Akey (.*)/m, 1]
            Replay::Literal.pair(key.to_sym.inspect, text) if key && text != "nil"
          end
          made = "ActionController::Parameters.new#{"(#{pairs.join(", ")})" if pairs.any?}"
          fields[:permitted?] == "true" ? "#{made}.permit!" : made
        end

        def controller(klass, fields)
          variables = fields.select { |name, _| name.start_with?("@") }
          steps = [*REQUESTING,
                   *("params = #{fields[:params]}" if fields[:params]), *("head(:ok)" if fields[:performed?] == "true"),
                   *variables.map { |name, text| "instance_variable_set(#{name.inspect}, #{text})" }]
          "#{Replay::Literal.mod(klass)}.new.tap { |controller| #{steps.map { "controller.#{_1}" }.join("; ")} }"
        end

        def controller_object(klass, fields)
          evaluate(controller(klass, {})).tap do |controller|
            controller.params = fields[:params]
            fields.except(:params).each { |name, value| controller.instance_variable_set(name, value) }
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
          return Search::Scalars.literal(number) if number

          generator.draw(Search::Generator.type(VALUES), Check::Frame.new(nil))
        end

        # A field that a filter would have set is given an object of the class that it is named for.
        def draw_controller(generator, klass)
          listings = own_listings(generator.reach, klass)
          unset = (listings.flat_map(&:fields) - listings.flat_map(&:assigned_fields)).uniq.grep_v(/\A@_/)
          fields = unset.to_h { |field| [field, generator.drawn { named_for(generator, field) }] }
          fields[:params] = generator.drawn { draw_parameters(generator) }
          Search::Record.new(klass, fields, fields.keys)
        end

        def own_listings(reach, klass)
          named = klass.ancestors.filter_map(&:name).select { |name| VM::ConstantPath.resolve(name) }
          files = named.filter_map { |name| Object.const_source_location(name)&.first }
          reach.sequences.zip(reach.listings).filter_map { |iseq, listing| listing if files.include?(iseq.path) }
        end

        def named_for(generator, field)
          klass = VM::ConstantPath.resolve(field.name.delete_prefix("@").camelize)
          Class === klass && Model.builder_for(klass) ? generator.objects.make(klass, []) : Search::Runner.abandon
        end
      end
    end
  end
end
