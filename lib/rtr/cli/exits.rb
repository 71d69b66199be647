# frozen_string_literal: true

module RTR
  module CLI
    # Keeps the loaded program from choosing the command's exit status.
    #
    # `exit!`, `exec` and `daemon` end the process unseen, so here they raise SystemExit, as `exit` does.
    # A forked child has the real ones.
    module Exits
      ABRUPT = { Kernel => %i[exit! exec], Kernel.singleton_class => %i[exit! exec],
                 Process.singleton_class => %i[exit! exec daemon] }.freeze
      private_constant :ABRUPT

      class << self
        # Call this before the program is loaded: the first exit hook runs last.
        def hold
          install unless @installed
          @pid = Process.pid
          @status = nil
        end

        def held? = @pid == Process.pid

        def release = @pid = nil

        def finish(status) = exit(@status = status)

        # In an exit hook, raising would run the hooks that the program means to skip.
        def intercept(name, arguments)
          return unless held?
          raise SystemExit.new(ERROR, "it called `#{name}`") unless @status
          return if name == :exit! && SystemExit.new(arguments.fetch(0, false)).status == @status

          release
          exit!(CLI.complain("an exit hook of the program called `#{name}`"))
        end

        private

        def install
          @installed = true
          ABRUPT.each { |owner, names| names.each { |name| replace(owner, name) } }
          Model.provide { |_receiver_class, method| as_built_in(method) if method.source_location&.first == __FILE__ }
          at_exit { exit(@status) if @status && held? }
        end

        # Proofs are about the program as it runs elsewhere, with the real ones.
        def as_built_in(method) = Model.builtin(VM::Reflect.method_label(method.owner, method.original_name))

        # In place, since a prepended module and a later alias chain would call each other for ever.
        def replace(owner, name)
          return unless (hidden = owner.private_method_defined?(name)) || owner.method_defined?(name)

          original = owner.instance_method(name)
          VM::Reflect.permit_redefinition(owner, name)
          owner.define_method(name) do |*arguments|
            Exits.intercept(name, arguments)
            original.bind_call(self, *arguments)
          end
          owner.send(:private, name) if hidden
        end
      end
    end
  end
end
