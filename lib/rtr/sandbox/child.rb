# frozen_string_literal: true

module RTR
  module Sandbox
    # The life of the forked process: it is sealed, does the work, and ends with no exit hook, finalizer or flush.
    class Child
      class << self
        attr_accessor :running, :sealed_by_kernel
        alias running? running
      end
      self.running = false

      # It is made in the parent. `limits` are its seconds on the clock and on the processor.
      def initialize(pipe, limits, kernel:)
        @parent = Process.pid
        @channel = pipe.fileno
        @limits = limits.map(&:ceil)
        @kernel = kernel
        @outputs = [1, 2] | [$stdout, $stderr].grep(IO).reject(&:closed?).map(&:fileno)
      end

      # It never returns, even if the work throws to a `catch` that the parent was in.
      def run(connectors, preparations, work)
        Child.running = true
        seal(@kernel ? connectors.flat_map(&:call) : [])
        silence_loggers
        bypass_code_cache
        # Naming another thread writes a file under /proc.
        Patch.replace(Thread, :name=) { |name| name }
        unhindered do
          preparations.each(&:call)
          Thread.handle_interrupt(Object => :immediate) { Channel.finish(work.call(Channel)) }
        end
      rescue Exception => e # rubocop:disable Lint/RescueException
        Channel.stop(reason(e))
      ensure
        Native::Sandbox.leave
      end

      private

      def seal(kept)
        sealed = Native::Sandbox.isolate(@parent, [@channel, kept], @outputs, @limits, MOST_BYTES, @kernel)
        Child.sealed_by_kernel = sealed
        sealed ? GC.enable : (@watch = Watch.new(@outputs)).start
      end

      def silence_loggers
        return unless Object.const_defined?(:Logger) && !Object.autoload?(:Logger) && defined?(::Logger::LogDevice)

        Patch.replace(::Logger::LogDevice, :write) { |_message| nil }
      end

      # A cache of compiled code, as bootsnap keeps, would write a file at each `require`.
      def bypass_code_cache
        compiler = VM::Reflect.singleton(RubyVM::InstructionSequence)
        VM::Reflect.find_method(compiler, :load_iseq)&.then { |hook| Patch.replace(hook.owner, :load_iseq) { |_| nil } }
      end

      # Only the thread that forked can use what it was loading or had locked, so the work stays on it if it can.
      def unhindered
        return yield unless in_trap? || @watch&.blind?

        parent = Thread.current
        Thread.new do
          parent.keys.each { |key| Thread.current[key] = parent[key] } # rubocop:disable Style/HashEachMethods
          parent.thread_variables.each { Thread.current.thread_variable_set(_1, parent.thread_variable_get(_1)) }
          yield
        end.join
      end

      def in_trap?
        Thread::Mutex.new.synchronize { false }
      rescue ThreadError
        true
      end

      def reason(error)
        case error
        when NoMemoryError then OUT_OF_MEMORY
        when SystemExit then Channel::SILENCE
        else "it raises #{error.class}: #{error.message[/.*/]} at #{error.backtrace&.first}"
        end
      end
    end
  end
end
