# frozen_string_literal: true

module RTR
  module Observer
    # Tells the project's code from that of its tests, inside a process that runs both.
    class Project
      NAME = Module.instance_method(:name)
      PATH = /\A[[:upper:]]\w*(::[[:upper:]]\w*)*\z/
      private_constant :NAME, :PATH

      def initialize(files:, root:)
        @files = files.to_h { |file| [file, true] }
        @root = File.join(root, "")
        @names = {}.compare_by_identity
      end

      # The block is given the code of each of its files, just before that runs.
      def on_load
        TracePoint.new(:script_compiled) do |event|
          code = event.instruction_sequence
          yield code if include?(code.path) || include?(code.absolute_path)
        rescue StandardError
          next # It defines no method, or nobody listens any more.
        end.enable
      end

      def include?(path) = @files.key?(path)

      # The name by which a program that has not loaded the tests knows the module, or nil.
      def name_of(mod) = @names.fetch(mod) { @names[mod] = public_name(mod) }

      private

      def public_name(mod)
        name = NAME.bind_call(mod)
        return unless name&.match?(PATH) && TOPLEVEL_BINDING.eval("::#{name}").equal?(mod)

        name unless test?(Object.const_source_location(name)&.first)
      rescue NameError
        nil
      end

      def test?(path)
        return false if path.nil? || include?(path) || path.start_with?("<") || !File.file?(path)

        File.realpath(path).start_with?(@root) && !include?(File.realpath(path)) && !path.include?("/gems/")
      end
    end
  end
end
