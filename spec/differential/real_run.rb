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
    FIELD_KINDS = { "@value": "int", "@items": "ints" }.freeze

    # What is true of the input, and of the result and the input afterwards.
    attr_reader :pins, :facts
    # The result, or the error.
    attr_reader :outcome
    # The clauses that the engine may not assume, and the names of the methods that broke a premise.
    attr_reader :broken, :unruly
    # The preconditions that the subject itself broke.
    attr_reader :refused

    # Nil if the run is of no use, because it was too long or its block broke a premise.
    def self.of(program, seed)
      run = new(program, seed)
      run unless run.unruly.include?("block")
    rescue Fuzz::Meter::Exhausted, Source::Miscompiled
      nil
    end

    def initialize(program, seed)
      @program = program
      @broken = []
      @unruly = []
      @refused = []
      @depth = 0
      @home = Source.load(Fuzz::Meter.fit(Source.new(program).plain))
      @constants = program.constants.keys.to_h { |name| [name, @home::Box.const_get(name)] }
      program.routines.select(&:unseen?).each { |routine| intercept(routine) }
      call(*Inputs.new(Random.new(seed), @home, @constants.values).arguments(program.subject.parameters.map(&:kind)))
    end

    def raised? = outcome.is_a?(Exception)

    # Whether the error came from the subject's block.
    def foreign? = raised? && outcome.equal?(@block_error)

    # Whether a var_type or an invariant that the engine is told of is false at the end.
    def unsettled? = !raised? && (@final_breaches.map(&:first) - broken).any?

    # Called by the methods that `intercept` defines.
    def watch(routine, receiver, arguments, block)
      before = Snapshot.new([*@inputs, receiver, *arguments])
      keeps_state = state_check(routine, before)
      posts = enter(routine, receiver, arguments)
      result = nested { yield(block && checked(routine, block, keeps_state)) }
      leave(routine, posts, result)
      result
    rescue StandardError => e
      note_error(routine, e)
      raise
    ensure
      keeps_state&.call(result)
      check_frames(routine, before, routine.binders(receiver, arguments))
    end

    private

    def call(receiver, *arguments)
      binders = { **@constants, **@program.subject.binders(receiver, arguments) }
      before = Snapshot.new(@inputs = binders.values)
      # That an input is not frozen is a premise, which the engine should not need to be told.
      @pins = Facts.about(binders).grep_v(/\A!.*frozen\?\z/)
      broken.concat(breaches(before).map(&:first))
      @outcome = Fuzz::Meter.run { receiver.call(*arguments) { |number| receiver.block(number, *arguments) } }
      @facts = Facts.about(raised? ? binders : { **binders, "r" => outcome })
      @final_breaches = breaches(Snapshot.new([*before.objects, outcome]))
      check_frames(@program.subject, before, binders)
    end

    def intercept(routine)
      run = self
      original = @home::Box.instance_method(routine.name)
      @home::Box.define_method(routine.name) do |*arguments, &block|
        run.watch(routine, self, arguments, block) { |checked| original.bind_call(self, *arguments, &checked) }
      end
    end

    def nested
      @depth += 1
      yield
    ensure
      @depth -= 1
    end

    def demand(routine, kept) = kept || (unruly << routine.name)

    def strike(routine, kind, &) = broken.concat(@program.clauses_of(routine.name, kind).reject(&))

    # Gives the test of each postcondition, with `old` taken now.
    def enter(routine, receiver, arguments)
      demand(routine, routine.parameters.zip(arguments).all? { |parameter, value| Inputs.fits?(parameter.kind, value) })
      pres, posts = %i[pre post].map { |kind| tests(routine, kind, receiver, arguments) }
      unmet = pres.reject { |_, test| test.call(nil) }.keys
      broken.concat(unmet)
      refused.concat(unmet) if @depth.zero?
      posts
    end

    def tests(routine, kind, receiver, arguments)
      variables = routine.names.zip(arguments).to_h
      @program.clauses_of(routine.name, kind).to_h { |clause| [clause, condition(clause.value, receiver, variables)] }
    end

    def leave(routine, posts, result)
      demand(routine, Inputs.fits?(routine.result, result))
      strike(routine, :post) { |clause| posts[clause].call(result) }
      # A trusted pure method is taken to give the very same object each time.
      strike(routine, :frame) { |clause| clause.value.any? } if routine.role == :trusted && !result.frozen?
    end

    def note_error(routine, error)
      @block_error = error if routine.role == :block
      strike(routine, :raises) { |clause| clause.value.any? { |name| error.is_a?(@home::Box.const_get(name)) } }
      # An accidental error is allowed only where `raises:` lists it.
      listed = (@program.clauses_of(routine.name, :raises) - broken).any?
      accidental[routine.name] = true unless error.is_a?(Fuzz::Stop)
      demand(routine, listed || !accidental[routine.name] || routine.role == :block)
    end

    def accidental = @accidental ||= {}

    def check_frames(routine, before, binders)
      strike(routine, :frame) { |clause| before.changed_only?(clause.value, binders) }
    end

    def checked(routine, block, keeps_state)
      proc do |number|
        keeps_state.call(nil)
        block.call(number).tap { |result| demand(routine, [number, result].all?(Integer)) }
      end
    end

    # Code that the engine does not follow may break no declaration that held, and may leave nothing frozen behind.
    def state_check(routine, before)
      known = breaches(before)
      # Only of a callee that could be verified does the engine expect a change to a constant's object.
      today = Snapshot.new(%i[verified modular].include?(routine.role) ? [] : @constants.values)
      lambda do |result|
        after = Snapshot.new([*before.objects, result])
        causes = (breaches(after) - known).map(&:first)
        broken.concat(causes.grep(Clause))
        demand(routine, causes.all?(Clause) && today.changed_only?({}, {}))
        demand(routine, (after.frozen_places - before.frozen_places).empty?)
      end
    end

    # Each declaration or field whose type is broken, with the Box that breaks it.
    def breaches(snapshot)
      snapshot.boxes.flat_map do |box|
        unfit = FIELD_KINDS.reject { |field, kind| Inputs.fits?(kind, box.instance_variable_get(field)) }.keys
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
      olds = []
      body = text.gsub(/old\((.*?)\)/) { "olds[#{(olds << Regexp.last_match(1)).size - 1}]" }
      code = "proc { |#{variables.keys.join(", ")}, _| olds = ([#{olds.join(", ")}] rescue nil); " \
             "->(r) { (#{body}) rescue false } }"
      receiver.instance_exec(*variables.values, nil, &(@compiled ||= {})[code] ||= @home.module_eval(code))
    end
  end
end
