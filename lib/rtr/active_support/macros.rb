# frozen_string_literal: true

module RTR
  module ActiveSupport
    # Refuses a bare `type` before a macro that defines several methods, since it would go to whichever came first.
    module Macros
      GEM = File.expand_path("..", __dir__)
      # Deep enough to get from our hook to any of the macros.
      DEPTH = 24
      private_constant :GEM, :DEPTH

      @directories = [GEM]
      @names = []

      class << self
        # The macros are defined in files under `directories`.
        def watch(directories, names)
          Changes.veto { |owner, clauses| refuse(owner, clauses) } if @names.empty?
          @directories |= directories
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

        # Some Rubies place a frame of their own C at the Ruby that called it, and others nowhere.
        def running_macro
          frames = caller_locations(1, DEPTH).drop_while { |frame| frame.path&.start_with?(GEM) }
          frames = frames.drop(1) if %w[method_added singleton_method_added].include?(frames.first&.base_label)
          inside = frames.drop_while { |frame| frame.label.start_with?("<class:", "singleton class") }
                         .take_while { |frame| frame.path.nil? || frame.path.start_with?("<internal:", *@directories) }
          inside.map(&:base_label).reverse.find { |name| @names.include?(name) }
        end
      end
    end
  end
end
