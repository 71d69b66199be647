# frozen_string_literal: true

require_relative "uses/usage"
require_relative "uses/neighbours"
require_relative "uses/guesses"

module RTR
  # What the program's own code suggests of the values that have no type. Proofs and real runs both go by it.
  module Uses
    OURS = File.expand_path("..", __dir__)
    private_constant :OURS

    class << self
      # Whether the method is written in Ruby, by the program or by one of its libraries.
      def program?(method) = program_path?(method.source_location&.first)

      def program_path?(path)
        !path.nil? && !World::Definitions.ruby_own?(path) && !path.start_with?("#{OURS}/rtr/", "#{OURS}/rtr.rb")
      end

      # The methods that the program has given the instances of a class, the nearest first.
      def definitions(klass)
        owners = VM::Reflect.ancestors(klass).reject { |ancestor| VM::Reflect.below?(Object, ancestor) }
        owners.flat_map { |owner| own_methods(owner, klass) }.select { |method| program?(method) }
      end

      # Whether a line of Ruby can name it.
      def nameable?(mod)
        name = VM::Reflect.on_module(mod, :name)
        !name.nil? && !name.start_with?("RTR::") && VM::Reflect.same?(VM::ConstantPath.resolve(name), mod)
      end

      private

      def own_methods(owner, klass)
        names = VM::Reflect.own_names(owner).reject { |name| Guard.hidden_name?(name) }.sort
        names.filter_map { |name| VM::Reflect.own_method(owner, name) }.map { |method| Guard.unwrap(method, klass) }
      end
    end
  end
end
