# frozen_string_literal: true

module RTR
  class World
    # The types of what has no annotation: from the recording if there is one, and else from the profiler.
    class Inferred
      @profilers = {}

      # One for each set of files, for as long as they stay the same.
      def self.profiler(files)
        require_relative "../profiler"
        stamps = files.map { |file| File.mtime(file) }
        @profilers[files] = [stamps, Profiler.new(files)] unless @profilers[files]&.first == stamps
        @profilers[files].last
      end

      def initialize(world)
        @world = world
      end

      def field(mod, name)
        owners = @world.classes.ancestors(mod).reject { |ancestor| VM::Reflect.below?(Object, ancestor) }
        quietly do
          type = recorded.held_by(mod, name) || profiled_field(mod, owners, name)
          type && skips_setting?(mod, owners, name) ? PlainType.union([type, PlainType::NIL]) : type
        end
      end

      def result(mod, name)
        home = VM::Reflect.home(mod)
        quietly do
          recorded.returned_by(home, name, singleton: !VM::Reflect.same?(home, mod)) ||
            Inferred.profiler([]).returned_by(VM::Reflect.method_label(mod, name))
        end
      end

      private

      # A type is inferred from every write, though a subclass's constructor may never reach that of its parent.
      def skips_setting?(mod, owners, name)
        !sets?(mod, name, :initialize) && owners.grep(Class).any? { |owner| sets?(owner, name, :initialize) }
      end

      # Whether the method, or one of the object's own that it names, may set the field.
      def sets?(mod, field, name, after = nil, seen = {})
        method = after ? VM::Reflect.next_method(mod, name, after) : VM::Reflect.find_method(mod, name)
        return false if method.nil? || seen.key?(key = [@world.id(method.owner), name])

        seen[key] = true
        bytecode = VM::Bytecode.of(Guard.unwrap(method))
        return name == :"#{field.name.delete_prefix("@")}=" unless bytecode

        bytecode.assigned_fields.include?(field) ||
          (bytecode.calls_super? && sets?(mod, field, name, method.owner, seen)) ||
          bytecode.own_calls.any? { |called| sets?(mod, field, called, nil, seen) }
      end

      def profiled_field(mod, owners, name)
        methods = owners.flat_map { |owner| VM::Reflect.own_names(owner).map { VM::Reflect.own_method(owner, _1) } }
        files = methods.compact.filter_map { |method| method.source_location&.first }.uniq.sort
        Inferred.profiler(files).held_by(VM::Reflect.label(mod), name) if files.all? { |file| File.file?(file) }
      end

      def recorded
        require_relative "../recorder"
        Recorder::Types.default
      end

      # A type that cannot be had leaves the value unknown, which is no error. Nothing can be loaded in a trap handler.
      def quietly
        type = yield
        [type.to_s.to_sym] unless type.nil? || type == PlainType::ANY
      rescue Error, SystemCallError, ThreadError
        nil
      end
    end
  end
end
