# frozen_string_literal: true

module RTR
  module Bugs
    # Ends just the one run at the commonest calls for which the sandbox would be stopped, and its corpus lost.
    module Detours
      CALLS = { Kernel => %i[` system spawn fork], Process.singleton_class => %i[spawn fork kill],
                IO.singleton_class => %i[popen console write binwrite], Dir.singleton_class => %i[mkdir rmdir],
                File.singleton_class => %i[delete unlink rename] }.freeze
      private_constant :CALLS

      def self.install
        CALLS.each do |owner, names|
          names.select { |name| VM::Reflect.defines?(owner, name) }
               .each { |name| Sandbox::Patch.replace(owner, name) { |*| Search::Runner.abandon } }
        end
      end
    end
  end
end
