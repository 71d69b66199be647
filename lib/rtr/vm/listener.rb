# frozen_string_literal: true

module RTR
  module VM
    # Prepended to one class, to tell Hooks of its hooks even when the program's own omit `super`.
    #
    # A program that chains onto a hook, by an alias or a Method object, gets hold of ours, whose `super` would lead
    # back to the program's for ever. So ours is written afresh whenever the program's changes, and the one that was
    # replaced goes straight to the method that it hid.
    class Listener < Module
      # `hooks` maps each hook's name to that of the method of Hooks which hears it.
      def initialize(target, hooks)
        super()
        @target = target
        @hooks = hooks
        @hidden = []
        @latest = {}
        write(hooks.keys)
      end

      def renew(name)
        return unless @hooks.key?(name)

        remove_method(name)
        write([name])
      end

      # Called by the written hooks, whose block is their `super`.
      def hear(version, name, receiver, argument, &)
        return yield unless VM.main_ractor?
        return Hooks.public_send(@hooks[name], receiver, argument, &) if @latest[name] == version

        (@hidden[version] || Reflect.next_method(Native.class_of(receiver), name, @target)).bind_call(receiver,
                                                                                                      argument)
      end

      private

      # They are `def`s, since no other Ractor could call a block.
      def write(names)
        code = names.map do |name|
          version = @latest[name] = (@hidden << Reflect.own_method(@target, name)).size - 1
          "private def #{name}(it) = ::Module.nesting[0].hear(#{version}, :#{name}, self, it) { super }"
        end
        Hooks.quietly { module_eval(code.join(";"), __FILE__, __LINE__) }
      end
    end
  end
end
