# frozen_string_literal: true

module RTR
  class World
    # The types of what has no annotation: from the recording if there is one, and else from the profiler.
    class Inferred
      PARAMETERS = /\A(?<list>\((?:[^()]|\g<list>)*\))\s*\??(?<block>\{(?:[^{}]|\g<block>)*\})?\s*->\s*/
      private_constant :PARAMETERS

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
        quietly { recorded.field(mod, name) || profiled_field(mod, owners, name) }
      end

      def result(mod, name)
        home = VM::Reflect.home(mod)
        quietly do
          signatures = Array(recorded.signature(home, name, singleton: !VM::Reflect.same?(home, mod)))
          signatures = Inferred.profiler([]).signatures(VM::Reflect.method_label(mod, name)) if signatures.empty?
          signatures.map { |text| text.sub(PARAMETERS, "") }.uniq.map { |text| "(#{text})" }.join(" or ")
        end
      end

      private

      def profiled_field(mod, owners, name)
        methods = owners.flat_map { |owner| VM::Reflect.own_names(owner).map { VM::Reflect.own_method(owner, _1) } }
        files = methods.compact.filter_map { |method| method.source_location&.first }.uniq.sort
        Inferred.profiler(files).field_type(VM::Reflect.label(mod), name) if files.all? { |file| File.file?(file) }
      end

      def recorded
        require_relative "../recorder"
        Recorder::Types.default
      end

      # A type that cannot be had leaves the value unknown, which is no error. Nothing can be loaded in a trap handler.
      def quietly
        text = yield
        [text.to_sym] unless text.nil? || text.empty? || text.include?("(%any)")
      rescue Error, SystemCallError, ThreadError
        nil
      end
    end
  end
end
