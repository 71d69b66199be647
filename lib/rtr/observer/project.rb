# frozen_string_literal: true

module RTR
  module Observer
    # Tells the project's code from that of its tests, inside a process that runs both.
    class Project
      NAME = Module.instance_method(:name)
      METHOD = Module.instance_method(:instance_method)
      OWN = %i[instance_methods private_instance_methods].map { |name| Module.instance_method(name) }.freeze
      PATH = /\A[[:upper:]]\w*(::[[:upper:]]\w*)*\z/
      NO_TEST = %r{\A(config|vendor)/|(\A|/)gems/}
      private_constant :NAME, :METHOD, :OWN, :PATH, :NO_TEST

      def initialize(files:, root:)
        @files = files.to_h { |file| [file, true] }
        @root = File.join(root, "")
        @names = {}.compare_by_identity
        @tests = {}
      end

      # The block is given the code of each of its files, just before that runs. Ruby's own `-r` comes before RUBYOPT's,
      # so it is also given each method of those that are loaded already.
      def on_load(&)
        loaded_methods.each(&) if $LOADED_FEATURES.any? { |path| include?(path) }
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

      def loaded_methods
        ObjectSpace.each_object(Module).flat_map do |mod|
          names = OWN.flat_map { |lister| lister.bind_call(mod, false) }
          names.filter_map { RubyVM::InstructionSequence.of(METHOD.bind_call(mod, _1)) }.select { include?(_1.path) }
        end.uniq
      end

      def public_name(mod)
        name = NAME.bind_call(mod)
        return unless name&.match?(PATH) && TOPLEVEL_BINDING.eval(name).equal?(mod)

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
