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

      # Called by the written hooks. Gives nil if only `super` is left to do, and otherwise a proc that finishes the
      # call, and takes `super` as its block.
      def hear(version, name, receiver, argument)
        return Hooks.public_send(@hooks[name], receiver, argument) if @latest[name] == version

        hidden = @hidden[version] || Reflect.next_method(Native.class_of(receiver), name, @target)
        proc { |rest| hidden.bind_call(receiver, argument, *rest) }
      end

      private

      # `super` is a tail call, since a hook may ask who called it, as that of Rails' engines does.
      def write(names)
        code = "proc { #{names.map { |name| hook(name) }.join("; ")} }"
        compiled = Hooks.quietly do
          RubyVM::InstructionSequence.compile(code, __FILE__, nil, __LINE__, tailcall_optimization: true)
        end
        Hooks.quietly { module_exec(&compiled.eval) }
      end

      # It is a `def`, since no other Ractor could call a block.
      def hook(name)
        version = @latest[name] = (@hidden << Reflect.own_method(@target, name)).size - 1
        listener = "::RTR::VM::Ids.fetch(#{Ids.of(self)})"
        "#{Reflect.visibility(@target, name)} def #{name}(subject, *rest); " \
          "finish = #{listener}.hear(#{version}, :#{name}, self, subject) if ::RTR::VM.main_ractor?; " \
          "return finish.call(rest) { super } if finish; super; end"
      end
    end
  end
end
