# frozen_string_literal: true

module RTR
  module ActiveSupport
    # Chooses the stand-ins for a subclass of CurrentAttributes, and gives each attribute a type.
    module CurrentAttributes
      FILE = File.join(DIRECTORY, "current_attributes.rb")
      FIELD = /\Acurrent (\S+) (\w+)\z/
      OPAQUE = Model.opaque("is part of CurrentAttributes, and has no model")
      YIELDS_ITSELF = ::ActiveSupport.gem_version >= Gem::Version.new("7.2.a")
      private_constant :FILE, :FIELD, :OPAQUE, :YIELDS_ITSELF

      class << self
        def stand_in(receiver, method)
          return unless method.source_location.first == FILE

          klass = VM::Reflect.home(receiver)
          (klass.equal?(receiver) ? on_instance(klass, method) : on_class(klass, method.name)) || OPAQUE
        end

        def field_type(name) = name.match(FIELD)&.then { |match| type(match[2]) || "%any" }

        private

        def on_class(klass, name)
          return Model::StandIns.call(StandIns::Current, :instance) if name == :instance
          return Model::StandIns.call(StandIns::Current, :pass_on) if name == :method_missing

          Model::StandIns.call(StandIns::Current, :pass_on, name.inspect) if klass.public_method_defined?(name)
        end

        # The accessors are in a module that has no name.
        def on_instance(klass, method)
          return Model::StandIns.call(StandIns::Current, :with, YIELDS_ITSELF.to_s) if method.name == :set
          return if method.owner.name || !klass.name

          name = method.name.name.delete_suffix("=")
          assumptions = [*type(name)&.then { "#{klass.name}.#{name} is #{_1.sub("::", "a ")}, as its name suggests" }]
          field = :"current #{klass.name} #{name}"
          function = method.name.end_with?("=") ? :write : :read
          Model::StandIns.call(StandIns::Current, function, field.inspect, assumptions:)
        end

        def type(name)
          klass = VM::ConstantPath.resolve(name.camelize) unless Object.autoload?(name.camelize)
          "nil or ::#{klass.name}" if Class === klass && !VM::Reflect.core?(klass) && klass.name
        end
      end
    end
  end
end
