# frozen_string_literal: true

module RTR
  # A subject's verdict over time: reached once however many threads ask, and given up when the code changes.
  #
  # There is no Mutex here, as one cannot be taken in a trap handler and belongs to a single Fiber.
  class Verification
    # Seconds between looks at another thread's progress.
    POLL_SECONDS = 0.002
    # The program may change while it is being verified, as when a question autoloads a file.
    ATTEMPTS = 3
    # Some settings change with every request. Calls wait for a new verdict only so many times, and not for a slow one.
    NEW_VALUES = 3
    SLOW_MS = 1000
    private_constant :POLL_SECONDS, :ATTEMPTS, :NEW_VALUES, :SLOW_MS

    def initialize(subject)
      @subject = subject
      @proof = @worker = @reported = @withdrawn = nil
      @new_values = 0
    end

    # Verifies if this call is the time for it, and gives the proof that stands.
    def before_call
      fresh = World::Constants.without_autoloading { run(:brief) } if due? && !standing
      proof = standing
      report(fresh || proof.result) if fresh || (proof && barred?)
      proof
    end

    # Whether the next call has more to do than check.
    def unsettled? = due? && (@proof.nil? || @proof.doubted? || barred?)

    # The proof, whatever its verdict, if the code is still as it saw it.
    def standing = (@proof if @proof&.standing?)

    # Takes back the result, if a setting that it read has a new value.
    def review
      return if @proof.equal?(@withdrawn) || @proof.result.verdict == :unknown || !@proof.outdated?

      @withdrawn = @proof
      Registry.record(@proof.result.withdrawn("outdated", "#{@proof.settings.description} since it was verified"))
    end

    # Verifies unless that is done, and gives the result if it is new. It waits for another thread that is at it.
    def run(effort = :full)
      return if Prover.busy? || Sandbox.inside?

      begin
        prove(effort:) if take_turn && (!standing || (unfinished? && World::Constants.may_autoload?))
      ensure
        @worker = nil if @worker.equal?(Thread.current)
      end
    end

    def prove(dump: nil, effort: :full, draft: nil)
      Comments::Postponed.declare(loading: World::Constants.may_autoload?)
      @new_values += 1 if @proof&.outdated?
      ATTEMPTS.times do |attempt|
        @proof = Prover.prove(@subject, dump:, effort:, draft: (draft if attempt.zero?))
        break if @proof.standing?
      end
      @subject.guard&.close
      Check::Markers.spare(@subject.guard.original, @proof) if @proof.complete?
      Registry.record(@proof.result)
    end

    private

    # A `verify:` label delays only the first verification. Later ones happen at a call.
    def due?
      RTR.configuration.verifying? && @subject.verifiable? && (@proof.nil? ? at_call? : !restless?)
    end

    # A first call loads nothing, and waits only so long.
    def unfinished? = @proof.provisional? || (@proof.result.code == "time-limit" && @proof.result.effort == "brief")

    def restless? = (@new_values >= NEW_VALUES || @proof.result.ms > SLOW_MS) && @proof.outdated?

    # The same refutation is not reported again after a change to the code.
    def report(result)
      news = [result.reason, result.counterexample&.ruby]
      Refutations.report_at_call(result) if barred? || news != @reported
      @reported = news
    end

    def at_call? = @subject.terms.timings.include?(:call) || @subject.terms.timings.include?(:now)

    # Rescuing a refutation does not let the next call through.
    def barred? = @proof.result.refuted? && RTR.configuration.on_refuted == :raise && due? && at_call?

    # A thread that was left behind by a fork is not alive. One that is autoloading may be waiting for us.
    def take_turn
      until claim.equal?(Thread.current)
        return false if World::Constants.autoloading?

        sleep POLL_SECONDS
      end
      true
    end

    # Ruby switches threads only at calls and backward jumps, so the last line is atomic.
    def claim
      seen = @worker
      vacant = seen.nil? || !seen.alive?
      me = Thread.current
      vacant && @worker == seen ? @worker = me : @worker
    end
  end
end
