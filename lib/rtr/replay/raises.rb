# frozen_string_literal: true

module RTR
  class Replay
    # Tells where an exception in a sandbox came from. Nothing in it says so, so each `raise` is noted.
    module Raises
      # No claim is about these, unless a `raise` in the program made them.
      OUTSIDE = [SystemCallError, IOError, ThreadError, FiberError, LoadError, SignalException, SystemStackError,
                 NoMemoryError].freeze
      private_constant :OUTSIDE
      # A `raise` that is noted adds frames from here to a backtrace.
      PATH = __FILE__

      @rules = []
      @written = nil

      class << self
        # The block is given an exception, and may give its origin. It is for a library whose errors are special.
        def rule(&block) = @rules << block

        # :written by a `raise` or by a library, :accidental, or from the world :outside.
        def origin(error)
          @rules.each { |rule| rule.call(error)&.then { |origin| return origin } }
          return :written if @written.key?(error)
          return :outside if OUTSIDE.any? { |kind| kind === error } || deadlock?(error)

          accidental?(error) ? :accidental : :written
        end

        def watch
          return if @written

          @written = ObjectSpace::WeakMap.new
          note($!) # rubocop:disable Style/SpecialGlobalVars -- the parent may have been in a `rescue`.
          [*[Kernel, Kernel.singleton_class].product(%i[raise fail]), [Thread, :raise]].each do |owner, name|
            Sandbox::Patch.replace(owner, name, &noting(VM::Reflect.own_method(owner, name)))
          end
        end

        def note(error) = (@written[error] = true if error)

        private

        # An error that is raised again by its handler keeps its origin.
        # rubocop:disable Style/SpecialGlobalVars
        def noting(original)
          proc do |*arguments|
            handled = $!
            place = ::Kernel.caller_locations(1, 1).first
            original.bind_call(self, *arguments)
          ensure
            Raises.note($!) unless $!.equal?(handled) || World::Definitions.ruby_own?(place&.path.to_s)
          end.ruby2_keywords
        end
        # rubocop:enable Style/SpecialGlobalVars

        # The threads that it waits for were left behind by the fork.
        def deadlock?(error) = VM::Reflect.label(error.class) == "fatal"

        # An extension raises errors of its own on purpose, as a parser does. `exit` and `throw` are on purpose too.
        def accidental?(error)
          return false if SystemExit === error || UncaughtThrowError === error

          name = VM::Reflect.label(error.class)
          name == "Date::Error" || (VM::ConstantPath.resolve(name) && Object.const_source_location(name) == [])
        end
      end
    end
  end
end
