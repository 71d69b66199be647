# frozen_string_literal: true

module RTR
  module Observer
    # Tells the project's code from that of its tests, inside a process that runs both.
    class Project
      NAME = Module.instance_method(:name)
      PATH = /\A[[:upper:]]\w*(::[[:upper:]]\w*)*\z/
      NO_TEST = %r{\A(config|vendor)/|(\A|/)gems/}
      private_constant :NAME, :PATH, :NO_TEST

      def initialize(files:, root:)
        @files = files.to_h { |file| [file, true] }
        @root = File.join(root, "")
        @names = {}.compare_by_identity
        @tests = {}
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

      def test?(path) = path && @tests.fetch(path) { @tests[path] = path == "-e" || beside?(path) }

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

      def beside?(path)
        return false if include?(path) || !File.file?(path)

        real = File.realpath(path)
        real.start_with?(@root) && !include?(real) && !real.delete_prefix(@root).match?(NO_TEST)
      end
    end
  end
end
