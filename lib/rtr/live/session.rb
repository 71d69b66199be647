# frozen_string_literal: true

require_relative "host_process"

module RTR
  module Live
    # Keeps a project's verdicts up to date as its files are saved. It runs none of the project's code itself.
    #
    # A save is answered twice. First a fork of the loaded program loads the saved files again, which is quick but
    # keeps whatever they used to do. Then a new process loads the whole, and its verdicts are final.
    class Session
      # `findings` are by subject, as Findings writes them. `summary` is what the host said last, once it is `done`.
      State = Struct.new(:findings, :problems, :provisional, :done, :summary, keyword_init: true)
      EMPTY = State.new(findings: {}, problems: [], provisional: true, done: false, summary: {}).freeze
      # What a verdict may depend on.
      RELEVANT = %r{\.rbs?\z|/Gemfile\.lock\z|/\.rtr/(?:baseline|contracts)\.json\z|/config/.*\.yml\z}

      # `arguments` are those of `rtr verify`. The block is given each new State, on the session's own thread.
      def initialize(root, arguments, ruby: nil, &listener)
        @start = -> { HostProcess.new(root, arguments, ruby:) { |host, message| @events << [:hear, host, message] } }
        @listener = listener
        @state = EMPTY
        @events = Queue.new
        @versions = {}
        @round = 0
        @ready = @loading = nil
        @events << [:load_afresh]
        @thread = Thread.new { work }
      end

      def saved(paths) = @events << [:notice, paths.select { |path| RELEVANT.match?(path.b) }]

      def stop
        @events << [:stop]
        @thread.join
      end

      # Raises what the listener raised.
      def wait = @thread.join

      private

      def work
        until (event = @events.pop) == [:stop]
          __send__(*event)
        end
      ensure
        [@ready, @loading].compact.each(&:stop)
      end

      # An editor tells of one save twice, as its own and as a change on the disk. And Bundler touches its lock.
      def notice(paths)
        fresh = paths.reject { |path| @versions[path] == (@versions[path] = version(path)) }
        begin_round(fresh) if fresh.any?
      end

      def version(path)
        File.binread(path).hash
      rescue SystemCallError
        :gone
      end

      def begin_round(paths)
        @round += 1
        @loading&.stop
        @loading = @draft = nil
        update({ findings: @state.findings.values }, provisional: true)
        @ready&.changed&.concat(paths)&.uniq!
        @ready ? @ready.tell({ round: @round, files: @ready.changed, first: paths }) : load_afresh
      end

      def load_afresh
        @loading = @start.call
      rescue SystemCallError => e
        give_up("Ruby could not be started: #{e.message}")
      end

      def hear(host, message)
        if host.equal?(@loading) then message ? hear_final(message) : lose_loading
        elsif host.equal?(@ready) then message ? hear_provisional(message) : lose_ready
        end
      end

      def hear_provisional(message)
        return unless message[:round] == @round

        update(message, provisional: true) unless message[:declined]
        @draft = @state.findings if message[:summary]
        load_afresh if message[:summary] || message[:declined]
      end

      # A host that lacks a file is of less use for the next save than an older one that has it.
      def hear_final(message)
        if message[:summary]
          better = message[:summary][:loaded] && (message[:summary][:complete] || !@whole || !@ready)
          @whole = message[:summary][:complete] if better
          @ready, @loading = @loading, @ready if better
          @loading = @loading&.stop && nil
        end
        update(message, provisional: false)
      end

      def lose_loading
        @loading.stop
        @loading = nil
        give_up("the process that was verifying the project died")
      end

      def lose_ready
        @ready.stop
        @ready = nil
        load_afresh unless @loading || (@state.done && !@state.provisional)
      end

      def give_up(message) = update({ findings: [], problems: [{ message: }], summary: {} }, provisional: false)

      # What a fork found of the same text stands until there is a final word on it.
      def update(message, provisional:)
        findings = message.key?(:findings) ? {} : @state.findings.dup
        [*message[:findings], *message[:more]].each do |finding|
          draft = @draft&.[](finding[:subject]) unless finding[:verdict]
          findings[finding[:subject]] = draft || finding.merge(provisional:)
        end
        @state = State.new(findings:, problems: message.fetch(:problems, @state.problems), provisional:,
                           done: message.key?(:summary), summary: message.fetch(:summary, @state.summary))
        @listener.call(@state)
      end
    end
  end
end
