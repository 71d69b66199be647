# frozen_string_literal: true

require_relative "../cli"
require_relative "../cli/options"
require_relative "../cli/program"
require_relative "channel"
require_relative "round"

module RTR
  module Live
    # Loads and verifies the project once. Then it forks for each save, so that it never changes or grows.
    class Host
      def self.start(argv)
        CLI.assume_utf8
        pipes = [3, 4].map { |descriptor| IO.new(descriptor).tap { |io| io.close_on_exec = true } }
        arguments = argv.slice!(0..)
        Thread.new(Process.ppid) { |session| vanish_after(session) }
        CLI.status_of { new(Channel.new(*pipes), arguments).run }
      ensure
        vanish
      end

      # A program that never finishes loading would not notice that the editor has been killed.
      def self.vanish_after(session)
        sleep 1 while Process.ppid == session
        vanish
      end

      # The program's exit hooks might run its tests, and what it has started must end too.
      def self.vanish = Process.kill(:KILL, Process.getpgrp == Process.pid ? 0 : Process.pid)
      private_class_method :vanish_after, :vanish

      def initialize(channel, arguments)
        @channel = channel
        @terminal = !arguments.delete("--terminal").nil?
        @options = CLI::Options.new(arguments)
        @paths = CLI::Paths.new
        @program = CLI::Program.new(@options, @paths)
        @worker = nil
      end

      def run
        @program.load
        round.verify(@options.effort) { |message| @channel.tell(message) }
        Batch.ready_to_fork
        serve
      rescue CLI::Problem, Error => e
        problem = Findings.new(@paths).problem(e.message)
        @channel.tell({ findings: [], problems: [problem], summary: { report: "rtr: #{@paths.show(e.message)}\n" } })
      end

      private

      def round = Round.new(@program, @options, @paths, terminal: @terminal)

      def serve
        loop do
          ready, = IO.select([@channel, *([@worker] if @worker)])
          next relay unless ready.include?(@channel)

          request = @channel.hear or break
          @worker&.stop
          @number = request[:round]
          @worker = Pool::Worker.new([@channel]) { |reply| attempt(request, &reply) }
        end
      end

      def relay
        message = @worker.receive { { declined: true } }
        @worker = @worker.stop && nil if message[:summary] || message[:declined]
        @channel.tell(message.merge(round: @number))
      end

      # Searches by real runs are slow, and wait for the next process. So does whatever goes wrong here.
      def attempt(request, &)
        files = request[:files].select { |file| file.end_with?(".rb") }
        return if files.empty? || !files.all? { |file| File.file?(file) }

        return if files.count { |file| reload(file) }.zero?

        Batch.ready_to_fork
        round.tap { Cache.current&.read_only! if RTR.configuration.cache }.verify(:none, first: request[:first], &)
      end

      def reload(file)
        path = ($LOADED_FEATURES & [file, File.realpath(file)]).first or return false
        Registry.ledgers.each { |ledger| forget(ledger, path) }
        $VERBOSE = nil
        Kernel.load(path)
      end

      def forget(ledger, path)
        ledger.var_types.reject! { |_, annotation| annotation.file == path }
        ledger.invariants.reject! { |annotation| annotation.file == path }
        Check::State.declared(ledger.owner) if ledger.state? || Check::State.of(ledger.owner).annotations.any?
        ledger.subjects.each { |subject| subject.changed if subject.clauses.reject! { |clause| clause.file == path } }
      end
    end
  end
end
