# frozen_string_literal: true

module RTR
  module Infer
    # A method to infer specs for. The owner of `Clock.now` is Clock's singleton class.
    Target = Struct.new(:owner, :name, :file, :line) do
      def label = VM::Reflect.method_label(owner, name)

      # The method itself, beneath any guard.
      def body = Guard.unwrap(VM::Reflect.own_method(owner, name))

      def home = VM::Reflect.home(owner)

      def singleton? = !VM::Reflect.same?(home, owner)
    end
  end
end
