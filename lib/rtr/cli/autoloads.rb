# frozen_string_literal: true

module RTR
  module CLI
    # Finds the constants that would autoload some files. Such a file may load in no other way: Zeitwerk, for one,
    # makes a directory's module, and learns what is in it, only when that constant is asked for.
    class Autoloads
      CONSTANTS = Module.instance_method(:constants)
      CONST_GET = Module.instance_method(:const_get)
      private_constant :CONSTANTS, :CONST_GET

      def initialize(files)
        @places = {}
        files.each { |file| add(file) }
        @stems = @places.values.to_h { |place| [File.basename(place, ".rb"), true] }
      end

      # Yields each file or directory once, with a proc that loads it, until that brings no more to light.
      def each
        until (found = pending).empty?
          found.each do |real, (mod, name)|
            yield @places.delete(real), -> { CONST_GET.bind_call(mod, name, false) }
          end
        end
      end

      private

      def add(place)
        real = File.realpath(place)
        return if @places.key?(real)

        @places[real] = place
        add(File.dirname(place))
      end

      def pending
        found = ObjectSpace.each_object(Module).to_a.flat_map do |mod|
          CONSTANTS.bind_call(mod, false).filter_map do |name|
            real = VM::Reflect.on_module(mod, :autoload?, name, false)&.then { |feature| resolve(feature) }
            [real, [mod, name]] if @places.key?(real)
          end
        end
        found.sort_by(&:first).to_h
      end

      # Searching the load path is slow, and a framework has a thousand autoloads.
      def resolve(feature)
        return unless @stems.key?(File.basename(feature, ".rb"))

        path = File.absolute_path?(feature) && File.directory?(feature) && !File.file?("#{feature}.rb") ? feature : nil
        (path || $LOAD_PATH.resolve_feature_path(feature)&.last)&.then { File.realpath(_1) }
      end
    end
  end
end
