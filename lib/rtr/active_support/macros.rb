# frozen_string_literal: true

module RTR
  module ActiveSupport
    # Refuses a bare `type` before a macro that defines several methods, since it would go to whichever came first.
    module Macros
      GEM = File.dirname(__dir__)
      # Deep enough to get from our hook to any of the macros.
      DEPTH = 64
      private_constant :GEM, :DEPTH

      @directories = [GEM]
      @names = []

      class << self
        # The macros are defined in files under `directories`.
        def watch(directories, names)
          Changes.veto { |owner, clauses| refuse(owner, clauses) } if @names.empty?
          @directories |= directories.map { |directory| File.realpath(directory) }
          @names |= names
        end

        private

        def refuse(owner, clauses)
          annotation = clauses.find { |clause| clause.kind == :type }&.annotation
          macro = running_macro if annotation
          return unless macro

          annotation.reject("a signature before `#{macro}` must name its method, as in `type :name, '...'`",
                            VM::Reflect.label(VM::Reflect.home(owner)))
        end

        # The macro on the stack, unless one of the program's files is nearer. Evaluated text has no absolute path.
        def running_macro
          paths = caller_locations(1, DEPTH).map { |frame| [frame.absolute_path, frame.base_label] }
          inside = paths.take_while { |path, _| path.nil? || path.start_with?("<internal:", *@directories) }
          inside.reverse.find { |path, name| path && @names.include?(name) }&.last
        end
      end
    end
  end
end
