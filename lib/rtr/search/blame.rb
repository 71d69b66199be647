# frozen_string_literal: true

module RTR
  class Search
    # Decides whether a violation is the method's, and not that of something which the search made up.
    class Blame
      # Ruby tells these apart only in its messages. The first two are outside the claim: what no machine could do,
      # and what only a number beyond a machine's reach brings about.
      TOO_LARGE = /too (big|large|long|small)|failed to allocate/
      OVERFLOW = /Infinity|out of (\w+ )?range|invalid (date|width|precision)/
      UNFIT_ARGUMENT = /\A(comparison|wrong number|bad value)/
      NIL_CULPRIT = /\bnil\b|NilClass/
      # These say that some value is of the wrong class.
      CLASS_ERRORS = %w[NoMethodError NoMatchingPatternError NoMatchingPatternKeyError NameError TypeError].freeze
      LARGE = 2**24
      DIVISIONS = %i[/ % ** div divmod modulo].freeze
      VARIATIONS = 12
      # No input is of this class, so a violation that speaks of one reads differently.
      Placeholder = Class.new
      PLACEHOLDER = Opaque.new("") { Placeholder.new }
      BLOCK = Opaque.new("") { proc { Placeholder.new } }
      private_constant :TOO_LARGE, :OVERFLOW, :UNFIT_ARGUMENT, :NIL_CULPRIT, :CLASS_ERRORS, :LARGE, :DIVISIONS,
                       :VARIATIONS, :Placeholder, :PLACEHOLDER, :BLOCK

      def initialize(subject, runner, generator)
        @subject = subject
        @runner = runner
        @generator = generator
        @worked = {}.compare_by_identity
      end

      # The method has returned for this input, so each of its guesses may be right.
      def worked(input) = input.guesses.each { |guess, _| (@worked[guess.slot] ||= {})[guess.type] = true }

      # The tests that cost next to nothing.
      def possible?(input, violation)
        return false if outside_claim?(input, violation) || half_made?(input, violation)

        doubtful = input.guesses.reject { |guess, _| plausible?(guess, violation) || likely?(guess, violation) }
        doubtful.empty? || same_with_placeholders?(input, doubtful, violation) ||
          same_with_placeholders?(input, input.guesses, violation)
      end

      def upheld?(input, violation)
        possible?(input, violation) && !contested?(input, violation) &&
          !frozen_on_the_way?(input, violation) && obligations_met?(input) &&
          invariants_met?(input) && !for_want_of_a_block?(input, violation) &&
          input.guesses.all? { |guess, path| cleared?(guess, violation) { @runner.call(input.replace(path, _1)) } }
      end

      private

      # A signature that has no block does not say whether the method needs one.
      def outside_claim?(input, violation)
        return !input.signature.block if violation.exception == "LocalJumpError"

        (violation.exception && TOO_LARGE.match?(violation.evidence)) ||
          (OVERFLOW.match?(violation.evidence) && integers(input).any? { |part, _| part.datum.abs > LARGE })
      end

      def about_nil?(violation) = NIL_CULPRIT.match?(violation&.evidence)

      def class_error?(violation)
        CLASS_ERRORS.include?(violation.exception) ||
          (violation.exception == "ArgumentError" && UNFIT_ARGUMENT.match?(violation.evidence))
      end

      # A nil may be there only because a constructor that takes `*args` had too few, or because a framework that
      # fills in fields, as for a controller, has not run.
      def half_made?(input, violation)
        about_nil?(violation) && input.sites.any? do |part, _|
          Instance === part && (part.children.first.variadic? || awaits_fields?(part))
        end
      end

      def awaits_fields?(instance)
        listings = @generator.reach.listings
        unset = listings.flat_map(&:fields) - listings.flat_map(&:assigned_fields) -
                Runner.attempt { VM::Reflect.fields(instance.unfinished).keys }.to_a
        unset.any? { |field| Evidence.of(instance.klass).filled_privately?(field) }
      end

      # What a constructor freezes counts. What a later call freezes breaks a premise.
      def frozen_on_the_way?(input, violation)
        violation.exception == "FrozenError" && input.sites.any? do |part, _|
          Instance === part && part.steps.any? { |step| !step.name.end_with?("=", "_variable_set") }
        end
      end

      # A call on one object may break the invariant of another that it holds.
      def invariants_met?(input)
        Runner.attempt do
          held = input.objects.drop(1)
          Check.evaluating(nil) { held.none? { Check::State.of_object(_1).invariant_breach(_1, :caller, "") } }
        end
      end

      # Nothing says that a constructor, or a call that prepares an object, can do without a block.
      def for_want_of_a_block?(input, violation)
        about_nil?(violation) && input.sites.any? do |part, path|
          next unless Message === part && path.size > 1 && !part.block

          run = @runner.call(input.replace(path, part.with_block(BLOCK)))
          run.status != :unfit && !about_nil?(run.violation)
        end
      end

      # A module's own methods assume that an includer meets the signatures which the module leaves to it.
      def obligations_met?(input)
        Ledger.along(@subject.owner).flat_map(&:subjects).select(&:declared?).all? do |declared|
          Class === @subject.owner || Runner.attempt { meets?(input.receiver.value, declared) }
        end
      end

      def meets?(receiver, declared)
        invocation = Check::Invocation.new(declared.terms, receiver, Check::Arguments.gathered([], nil))
        invocation.admit || !(invocation.enter(strict: true) || invocation.judge(receiver.__send__(declared.name)))
      end

      def contested?(input, violation)
        contested = input.guesses.select { |guess, _| guess.slot.contest&.call }
        contested.any? && !same_with_placeholders?(input, contested, violation)
      end

      def plausible?(guess, violation) = @worked[guess.slot]&.key?(guess.type) && !about_a_class?(violation)

      def about_a_class?(violation) = class_error?(violation) && !about_nil?(violation)

      # No other class passes for a String, or for one of the program's, as one kind of number does for another.
      def likely?(guess, violation)
        return false if about_a_class?(violation) || !guess.slot.types.include?(guess.type)

        Instance === guess.part ? guess.slot.attested : Scalar === guess.part && String === guess.part.datum
      end

      # Whether the code cannot do with a value of any other class.
      def demanded?(guess, violation, strange, &)
        is_refused = strange.status == :unfit || (strange.violation && about_a_class?(strange.violation))
        is_refused && likely?(guess, violation) && no_rival_works?(guess, &)
      end

      def same_with_placeholders?(input, guesses, violation)
        paths = guesses.map(&:last).each_with_object([]) do |path, outermost|
          outermost << path unless outermost.any? { |outer| path.first(outer.size) == outer }
        end
        @runner.call(paths.inject(input) { |other, path| other.replace(path, PLACEHOLDER) }).violation == violation
      end

      # Whether the guess is irrelevant, or is of a class that works. The block runs another in its place.
      def cleared?(guess, violation, &)
        run = yield(PLACEHOLDER)
        strange = run.violation
        return no_rival_works?(guess, &) if strange == violation
        return false if culprit?(guess, violation)
        return true if demanded?(guess, violation, run, &)
        return false if unfounded?(guess) || (strange&.wrong_class? && violation.wrong_class?)

        plausible?(guess, violation) && !works_as_floats?(guess, &) && cleared_by_variations?(guess, violation, &)
      end

      def unfounded?(guess) = guess.slot.types.empty? || procs?(guess)

      # A Hash with other keys is as good as another class.
      def culprit?(guess, violation)
        HashLiteral === guess.part ||
          (violation.wrong_class? && Runner.attempt { Check::Show.value(guess.value) } == violation.evidence)
      end

      # What a made-up proc gives is made up too, and no use of the proc says of what class it should be.
      def procs?(guess) = guess.sites.any? { |part, _| Opaque === part && Proc === part.value }

      # If another of its class works, its value is at fault.
      def cleared_by_variations?(guess, violation, &)
        runs = variations(guess).map(&)
        breach = violation.wrong_class?
        return false if breach && runs.any? { |run| run.violation && run.violation != violation }

        runs.any?(&:returned?) ? !breach : no_rival_works?(guess, &)
      end

      # An empty collection would work whatever the class of its elements.
      def variations(guess)
        Array.new(VARIATIONS) { Runner.attempt { guess.again } }.compact.reject { _1.ruby.match?(/\A(\[\]|\{\})\z/) }
      end

      def no_rival_works?(guess)
        ((guess.slot.rivals - [guess.type]) * 3).none? do |type|
          Runner.attempt { Untyped.draw(@generator, guess.slot, type) }&.then { |rival| yield(rival).returned? }
        end
      end

      # Integer division, or its error, may be all that is wrong.
      def works_as_floats?(guess)
        return false unless @generator.reach.listings.any? { |listing| listing.calls.intersect?(DIVISIONS) }

        found = integers(guess.part)
        floats = found.inject(guess.part) { |all, (part, path)| all.replace(path, Scalars.literal(part.datum.to_f)) }
        found.any? && yield(floats).returned?
      end

      def integers(expression) = expression.scalars.select { |part, _| Integer === part.datum }
    end
  end
end
