# frozen_string_literal: true

module RTR
  # A verdict, with the answers that it rests on.
  #
  # A change only puts it in doubt, which brings the checks back at once. The next call asks the same questions
  # again, and the proof is void only if an answer differs.
  class Proof
    # Ruby 3.1 has no `const_added`, but it counts the changes to all constants.
    COUNTS_CONSTANTS = !Module.private_method_defined?(:const_added)
    AWAITS_AUTOLOAD = "a first call loads no file, so it is verified again once the program has, or by `RTR.verify`"
    private_constant :AWAITS_AUTOLOAD

    # The count at which the constants were last seen to be the same, if they need watching that way.
    attr_reader :result, :stamp

    def self.constant_count = RubyVM.stat(:global_constant_state)

    def initialize(subject, result, log, keep_checks:)
      @subject = subject
      @result = result
      @log = log
      @keep_checks = keep_checks || log.unenforced?
      @stamp = log.constant_count if COUNTS_CONSTANTS && log.movable_constants?
      @settings = log.settings if log.settings.any?
      result.help = AWAITS_AUTOLOAD if provisional? && result.verdict == :unknown
      @state = :void
      settle(log.clock)
    end

    # Today's values that it read, if there are any.
    attr_reader :settings

    def standing?
      World::Constants.without_autoloading do
        confirm if @state == :doubted
        confirm_constants if @state == :sound && stamp && stamp != Proof.constant_count
      end
      @state = :void if outdated?
      @state == :sound
    end

    def doubted? = @state != :sound

    # Whether a setting has a new value.
    def outdated? = !settings.nil? && settings.changed?

    # Whether it did without a constant whose file was not loaded yet.
    def provisional? = @log.awaits_autoload?

    # Whether a guard must notice a change to any constant.
    def needs_stamp? = provisional? || result.proved? || !shown.empty?

    def shown = @inventory.shown
    def spared = @inventory.spared

    # Whether it holds of every call that the guard lets in.
    def complete? = spared == Check::CLAIMS

    # Whether the method's callees can take its arguments on trust.
    def vouches? = result.closed == true && !shown.empty?

    # The names of the guarded methods that the proof met.
    def callees
      @log.calls.filter_map do |id, name|
        method = VM::Ids.find(id)&.then { |mod| VM::Reflect.find_method(mod, name) }
        name if method && Guard.behind(method)
      end.uniq
    end

    def covers?(receiver) = complete? && !doubted? && VM::Reflect.instance?(receiver, @subject.owner)

    def invalidate
      @state = :doubted unless @state == :void
      @subject.guard&.close
    end

    private

    # A change from before the proof subscribed was not announced to it, but has moved the Dependents' clock.
    def settle(clock)
      @inventory = Check::Inventory.take(@subject, result, keep_checks: @keep_checks || VM::Stubs.shadow?(@log))
      @state = :sound
      @log.subscribe(self)
      @state = :doubted unless clock == VM::Dependents.clock
    end

    def confirm
      clock = VM::Dependents.clock
      @log.still_true?(World.new(@subject)) ? settle(clock) : @state = :void
    end

    def confirm_constants
      count = Proof.constant_count
      @log.constants_still_true?(World.new(@subject)) ? @stamp = count : @state = :void
    end
  end
end
