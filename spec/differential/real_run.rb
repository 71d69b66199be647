# frozen_string_literal: true

require_relative "facts"
require_relative "inputs"
require_relative "snapshot"
require_relative "source"

module Differential
  # Runs a program with no annotations, and notes which of its clauses and premises the run breaks.
  #
  # It shares no code with the gem's own run-time checks, so that it is a second opinion.
  class RealRun
    # A run that makes more calls of unseen methods is too long for the engine, and slow to check.
    MOST_CALLS = 16

    # Each condition is compiled once, for all programs.
    def self.compiled(text, names)
      (@compiled ||= {})[[text, names]] ||= begin
        olds = []
        body = text.gsub(/old\((.*?)\)/) { "olds[#{(olds << Regexp.last_match(1)).size - 1}]" }
        code = "proc { |#{names.join(", ")}, _; olds| olds = ([#{olds.join(", ")}] rescue nil); " \
               "->(r) { (#{body}) rescue false } }"
        Module.new.module_eval(code)
      end
    end

    # What is true of the input, and of the result and the input afterwards.
    attr_reader :pins, :facts
    # The result, or the error.
    attr_reader :outcome
    # The clauses that the engine may not assume, and the names of the methods that broke a premise.
    attr_reader :broken, :unruly
    # The names of the methods that left something frozen, binary or with a default.
    attr_reader :untidy
    # The preconditions that the subject itself broke.
    attr_reader :refused

    # Nil if the run is of no use, because it was too long or its block broke a premise.
    def self.of(program, seed)
      run = new(program, seed)
      run unless (run.unruly + run.untidy).include?("block")
    rescue Fuzz::Meter::Exhausted, Source::Miscompiled
      nil
    end

    def initialize(program, seed)
      @program = program
      @broken, @unruly, @untidy, @refused = Array.new(4) { [] }
      @depth = @calls = 0
      @home = Source.load(Fuzz::Meter.fit(Source.new(program).plain))
      @constants = program.constants.keys.to_h { |name| [name, @home::Box.const_get(name)] }
      program.routines.select(&:unseen?).each { |routine| intercept(routine) }
      call(Random.new(seed))
    end

    def raised? = outcome.is_a?(Exception)

    # Whether the error came from the subject's block.
    def foreign? = raised? && outcome.equal?(@block_error)

    # Whether a var_type or an invariant that the engine is told of is false at the end.
    def unsettled? = !raised? && (@final_breaches.map(&:first) - broken).any?

    # This and `watch` are called by the methods that `intercept` defines.
    def count_call = (raise Fuzz::Meter::Exhausted if (@calls += 1) > MOST_CALLS)

    def watch(routine, receiver, arguments, block)
      before = Snapshot.new([*@inputs, receiver, *arguments])
      keeps_state = state_check(routine, before)
      holders = signatures(routine, receiver, arguments)
      posts = enter(routine, holders, receiver, arguments)
      result = nested { yield(block && checked(routine, block, keeps_state)) }
      leave(routine, holders, posts, result)
      result
    rescue StandardError => e
      note_error(routine, e)
      raise
    ensure
      if @calls <= MOST_CALLS
        keeps_state&.call(result)
        check_frames(holders, before, routine.binders(receiver, arguments))
      end
    end

    private

    def call(random)
      inputs = Inputs.new(random, @program, @home, @constants.values)
      receiver, *arguments = inputs.arguments(@program.subject.parameters.map(&:kind))
      binders = { **@constants, **@program.subject.binders(receiver, arguments) }
      before = Snapshot.new(@inputs = binders.values)
      # That an input is not frozen is a premise, which the engine should not need to be told.
      @pins = Facts.about(binders, inputs.born_frozen).grep_v(/\A!.*frozen\?\z/)
      broken.concat(breaches(before).map(&:first))
      @outcome = Fuzz::Meter.run { call_subject(receiver, arguments, random) }
      conclude(before, binders)
    end

    def call_subject(receiver, arguments, random)
      subject = @program.subject
      keywords = subject.keyword_names.map(&:to_sym).zip(arguments.last(subject.keywords)).shuffle(random:).to_h
      receiver.call(*arguments.first(subject.positional_names.size), **keywords) { receiver.block(_1, *arguments) }
    end

    def conclude(before, binders)
      @facts = Facts.about(raised? ? binders : { **binders, "r" => outcome })
      # A contract that asks whether an input is frozen would do the constructor's work.
      @facts = @facts.grep_v(/frozen\?\z/) if @program.constructor
      @final_breaches = breaches(Snapshot.new([*before.objects, outcome]))
      check_frames(["call"], before, binders)
    end

    def intercept(routine)
      run = self
      original = @home::Box.instance_method(routine.name)
      @home::Box.define_method(routine.name) do |*positional, **keywords, &block|
        run.count_call
        arguments = positional + keywords.values_at(*routine.keyword_names.map(&:to_sym))
        run.watch(routine, self, arguments, block) { original.bind_call(self, *positional, **keywords, &_1) }
      end
    end

    def nested
      @depth += 1
      yield
    ensure
      @depth -= 1
    end

    def demand(routine, kept) = kept || (unruly << routine.name)

    def clauses(holders, kind) = holders.flat_map { |holder| @program.clauses_of(holder, kind) }

    def strike(holders, kind, &) = broken.concat(clauses(holders, kind).reject(&))

    # The holders of the clauses that this call must meet.
    def signatures(routine, receiver, arguments)
      fits = routine.overload && condition(routine.overload, receiver, routine.names.zip(arguments).to_h).call(nil)
      [routine.name, *(routine.overload_name if fits)]
    end

    # Gives the test of each postcondition, with `old` taken now.
    def enter(routine, holders, receiver, arguments)
      demand(routine, routine.parameters.zip(arguments).all? { |parameter, value| Inputs.fits?(parameter.kind, value) })
      pres, posts = %i[pre post].map { tests(clauses(holders, _1), receiver, routine.names.zip(arguments).to_h) }
      unmet = pres.reject { |_, test| test.call(nil) }.keys
      broken.concat(unmet)
      refused.concat(unmet) if @depth.zero? && holders.one?
      posts
    end

    def tests(clauses, receiver, variables) = clauses.to_h { [_1, condition(_1.value, receiver, variables)] }

    def leave(routine, holders, posts, result)
      demand(routine, Inputs.fits?(routine.result, result))
      strike(holders, :post) { |clause| posts[clause].call(result) }
      # A trusted pure method is taken to give the very same object each time.
      strike(holders, :frame) { |clause| clause.value.any? } if routine.role == :trusted && !result.frozen?
    end

    def note_error(routine, error)
      @block_error = error if routine.role == :block
      strike([routine.name], :raises) { |clause| clause.value.any? { |name| error.is_a?(@home::Box.const_get(name)) } }
      # An accidental error is allowed only where `raises:` lists it.
      listed = (@program.clauses_of(routine.name, :raises) - broken).any?
      accidental[routine.name] = true unless error.is_a?(Fuzz::Stop)
      demand(routine, listed || !accidental[routine.name] || routine.role == :block)
    end

    def accidental = @accidental ||= {}

    def check_frames(holders, before, binders)
      changes = before.changes
      strike(holders, :frame) { (changes - before.permitted(_1.value, binders)).empty? }
    end

    def checked(routine, block, keeps_state)
      proc do |number|
        keeps_state.call(nil)
        block.call(number).tap { |result| demand(routine, [number, result].all?(Integer)) }
      end
    end

    # Code that the engine does not follow may break no declaration that held, and may leave nothing unusual behind.
    def state_check(routine, before)
      known = breaches(before)
      # Only of a callee that could be verified does the engine expect a change to a constant's object.
      today = Snapshot.new(%i[verified modular].include?(routine.role) ? [] : @constants.values)
      lambda do |result|
        after = Snapshot.new([*before.objects, result])
        causes = (breaches(after) - known).map(&:first)
        broken.concat(causes.grep(Clause))
        demand(routine, causes.all?(Clause) && today.changes.empty?)
        untidy << routine.name if after.more_unusual_than?(before)
      end
    end

    # Each declaration or field whose type is broken, with the Box that breaks it.
    def breaches(snapshot)
      snapshot.boxes.flat_map do |box|
        fields = box.instance_variables - [:@link]
        unfit = fields.reject { |field| Inputs.fits?(FIELDS[field].first, box.instance_variable_get(field)) }
        (unfit + @program.declarations.reject { |clause| keeps?(box, clause) }).product([box])
      end
    end

    def keeps?(box, clause)
      return true unless box.is_a?(@home.const_get(clause.holder))

      value = box.instance_variable_get(clause.kind) unless clause.kind == :invariant
      condition(clause.value, box, "v" => value).call(nil)
    end

    # A test of the result `r`. As in a signature, it is false if it raises.
    def condition(text, receiver, variables)
      receiver.instance_exec(*variables.values, nil, &RealRun.compiled(text, variables.keys))
    end
  end
end
