# frozen_string_literal: true

module RTR
  module Recorder
    # What a recording says of methods and fields. It is what was seen, not what is proved: whoever relies on it
    # must list it as an assumption.
    class Types
      NAME = Module.instance_method(:name)
      private_constant :NAME

      class << self
        # From the default recording, which is read again when its file changes. With no file it knows nothing, and
        # with one that cannot be read it raises Recorder::Error.
        def default
          path = Settings.default_out
          stamp = [path, *([File.mtime(path), File.size(path)] if File.file?(path))]
          @default = [stamp, new((Recording.load(path) if stamp.size > 1))] unless @default&.first == stamp
          @default.last
        end

        def signature(...) = default.signature(...)

        def field(...) = default.field(...)
      end

      def initialize(recording)
        @recording = recording
      end

      # One signature that admits every call that returned, or nil. `owner` is the module that defines the method.
      def signature(...) = overload(...)&.then { Native.print_signature(_1) }

      # The PlainType of its result.
      def returned_by(...) = overload(...)&.then { PlainType.result_of([_1]) }

      # The annotation for all that `name`, such as :@items, held in instances of `owner`, or nil.
      def field(...) = held_by(...)&.to_s

      # The same as a PlainType.
      def held_by(owner, name, singleton: false)
        named(owner) { @recording.field_type(_1, singleton, name) }&.then { PlainType.new(_1) }
      end

      private

      def overload(owner, name, singleton: false) = named(owner) { @recording.signature(_1, singleton, name) }

      def named(owner)
        name = Module === owner ? NAME.bind_call(owner) : owner
        yield name if name && @recording
      end
    end
  end
end
