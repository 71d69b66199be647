# frozen_string_literal: true

module RTR
  class Replay
    # How a line at top level can refer to a module, or to another object that exists already.
    module Names
      # It serves in a sandbox for what has no name, but in no other process.
      HANDLE = /::RTR::VM::Ids\.fetch\((\d+)\)/
      private_constant :HANDLE

      class << self
        # Nil unless the path leads to that very object. After a reload it leads to another.
        def path(label, object)
          return unless label && VM::Reflect.same?(VM::ConstantPath.resolve(label), object)

          label.split("::").inject([nil, Object]) do |(text, outer), name|
            [step(text, outer, name), Native.constant(outer, name.to_sym)]
          end.first
        end

        # Nil if no line can name it.
        def of(mod)
          return path(VM::Reflect.on_module(mod, :name), mod) || by_subclass(mod) unless VM::Reflect.singleton?(mod)

          home = VM::Reflect.home(mod)
          of(home)&.then { |text| "#{text}.singleton_class" } unless VM::Reflect.same?(home, mod)
        end

        def handle(object) = "::RTR::VM::Ids.fetch(#{VM::Ids.of(object)})"

        # The line with a description in place of each handle.
        def readable(line) = line.gsub(HANDLE) { Check::Show.value(VM::Ids.fetch(Integer(Regexp.last_match(1)))) }

        private

        # A private constant can be named only from inside its module.
        def step(text, outer, name)
          return name unless text

          World::Constants.reader(name.to_sym).call(outer) ? "#{text}::#{name}" : "#{text}.module_eval(#{name.inspect})"
        end

        def by_subclass(mod)
          names = Class === mod ? Native.subclasses(mod).filter_map { path(VM::Reflect.on_module(_1, :name), _1) } : []
          "#{names.min}.superclass" unless names.empty?
        end
      end
    end
  end
end
