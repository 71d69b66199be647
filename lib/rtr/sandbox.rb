# frozen_string_literal: true

require_relative "sandbox/channel"
require_relative "sandbox/allow_list"
require_relative "sandbox/reading"
require_relative "sandbox/watch"
require_relative "sandbox/patch"
require_relative "sandbox/child"

module RTR
  # Runs the program's code in a sealed fork, which can change nothing outside itself. See docs/trust.md.
  module Sandbox
    # `stopped` is nil if the block gave `value`, and otherwise says why it did not. `messages` are kept either way.
    Outcome = Struct.new(:messages, :value, :stopped)

    OUT_OF_TIME = "it ran out of time"
    OUT_OF_MEMORY = "it ran out of memory"
    # How much a child may take beyond what its parent has.
    MOST_BYTES = 1 << 28
    # Ruby blocks all signals while it starts a process, so there the kernel kills the child without a word.
    DEATHS = { "SYS" => "it starts a process", "ALRM" => OUT_OF_TIME, "XCPU" => OUT_OF_TIME }.freeze
    private_constant :DEATHS

    @preparations = []
    @hooks = { before_fork: [], before_seal: [], before_run: [], extra_seconds: [] }
    @remembered = {}

    class << self
      # The block is given a channel: `channel << message` sends plain data to the parent at once.
      # It is stopped after `seconds`, or once it has sent nothing for `silence` seconds.
      def run(seconds:, cpu_seconds: seconds, silence: seconds, &work)
        warm_up
        deadline = VM::Clock.seconds + seconds
        reader, writer = IO.pipe(binmode: true)
        pid = nil
        Thread.handle_interrupt(Object => :never) { pid = start(writer, [seconds, cpu_seconds], work) }
        outcome = receive(reader, deadline, silence)
      rescue SystemCallError, IOError, NotImplementedError => e
        pid ? raise : Outcome.new([], nil, "no process could be forked (#{e.message})")
      ensure
        Thread.handle_interrupt(Object => :never) { finish(pid, outcome, [reader, writer]) }
      end

      # Whether this process is a sandbox.
      def inside? = Child.running?

      # Ends the run from inside, for good.
      def stop(reason) = Channel.stop(reason)

      # The block is run in each sandbox, once it is sealed and before its work.
      def prepare(&block) = @preparations << block

      # The block is run in the parent, before each sandbox is made.
      def before_fork(&block) = @hooks[:before_fork] << block

      # The block is run in each sandbox before it is sealed, so it may run none of the program's code. It gives the
      # descriptors of connections that it has made, which stay open.
      def before_seal(&block) = @hooks[:before_seal] << block

      # The block undoes what one run has left behind, for `reset`.
      def before_run(&block) = @hooks[:before_run] << block

      # What the first sandbox would make this process do. Its forks then have it done.
      def warm_up = @hooks[:before_fork].each(&:call)

      def reset = @hooks[:before_run].each(&:call)

      # With a block, which says how many, it gives searches more time. Without, it gives those seconds.
      def extra_seconds(&block) = block ? @hooks[:extra_seconds] << block : @hooks[:extra_seconds].sum(&:call)

      # The plain data that the block gave in this sandbox or an earlier one.
      def remember(key)
        @remembered.fetch(key) { (@remembered[key] = yield).tap { |value| Channel.memo(key, value) if inside? } }
      end

      def forget = @remembered.clear

      def sealed_by_kernel? = Child.sealed_by_kernel

      # Whether to let the kernel seal a child, where it can.
      def kernel? = true

      private

      def receive(reader, deadline, silence)
        count = quiet_since = nil
        Channel.receive(reader, @remembered) do |messages|
          quiet_since = VM::Clock.seconds unless count == (count = messages.size)
          [deadline, quiet_since + silence].min - VM::Clock.seconds
        end
      end

      def start(writer, limits, work)
        child = Child.new(writer, limits, kernel: kernel?)
        collector_was_off = GC.disable
        pid = fork_quietly
        child.run(@hooks[:before_seal], @preparations, work) if pid.zero?
        writer.close
        pid
      ensure
        GC.enable unless collector_was_off
      end

      # Ruby first flushes `$stdout`, which may be any object that has `write`.
      def fork_quietly
        bare_fork.call
      rescue NoMethodError => e
        raise IOError, "#{e.name} is not defined"
      end

      # Ruby's own, beneath the program's fork hooks, which would run before the child is sealed.
      def bare_fork
        raise NotImplementedError, "this Ruby cannot fork" unless Process.respond_to?(:fork)

        core = ->(method) { method.original_name == :_fork && Native.method_kind(method) == :core }
        hooks = Enumerator.produce(Process.method(:_fork), &:super_method).take_while(&:itself)
        @bare_fork ||= hooks.find(&core) || Process.singleton_methods.map { Process.method(_1) }.find(&core)
        @bare_fork || raise(NotImplementedError, "Process._fork was replaced")
      end

      def finish(pid, outcome, pipe)
        pipe.compact.each(&:close)
        signal = pid && Native::Sandbox.reap(pid)
        return unless outcome&.stopped == Channel::SILENCE && signal

        outcome.stopped = DEATHS.fetch(Signal.signame(signal), Channel::SILENCE)
      end
    end
  end
end
