# frozen_string_literal: true

module RTR
  module Suggest
    # A method's contract. Each of its `options` is Ruby.
    Suggestion = Struct.new(:target, :signature, :options) do
      def ruby
        owner = VM::Reflect.label(target.home)
        [Native.print_type_statement(owner, target.singleton?, target.name, signature), *options].join(", ")
      end

      def comments = ["@rtr #{signature}", *("@rtr #{options.join(", ")}" if options.any?)]
    end

    # The type of an instance variable. `target` is the constructor that sets it.
    FieldType = Struct.new(:target, :name, :type) do
      def ruby = "RTR.var_type #{VM::Reflect.label(target.home)}, :#{name}, '#{type}'"

      def comments = ["@rtr #{name}: #{type}"]
    end
  end
end
