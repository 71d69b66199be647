# frozen_string_literal: true

module RTR
  class Replay
    # Calls the real method in a sandbox, with all of its contract checked. One trial serves for many runs.
    class Trial
      # The `status` is one of:
      # - :unfit, if the inputs do not fit the contract;
      # - :clean, with the `result`, or the `error` that it was allowed to raise;
      # - :violated, with the `violation`;
      # - :void, with a `reason`, if it says nothing either way.
      Outcome = Struct.new(:status, :violation, :result, :error, :reason, :invocation, keyword_init: true) do
        def fits? = status != :unfit

        def clean? = status == :clean
      end
      UNFIT = Outcome.new(status: :unfit).freeze

      # `watched` are objects that the inputs do not reach, but to which the method may write.
      def initialize(subject, session, overload, watched: [])
        @session = session
        @subject = subject
        @terms = subject.terms
        @contract = @terms.verified_contracts.fetch(overload)
        @watched = watched
      end

      def signature = @terms.signature(@contract)

      # `afterwards` is the arguments to call the result with, if that is a proc. The block is told once the inputs fit.
      def run(receiver, arguments, afterwards = nil)
        @receiver = receiver
        @invocation = Check::Invocation.new(@terms, receiver, arguments, [@contract])
        outcome = outcome_of do
          next unless admitted?(arguments)

          yield if block_given?
          call
        end
        afterwards && Proc === outcome.result ? follow(outcome, afterwards) : outcome
      end

      # Calls the proc that a clean run returned. A breach of its signature is a violation.
      def follow(outcome, values)
        outcome_of do
          Outcome.new(status: :clean, result: outcome.invocation.checked_result(outcome.result).call(*values))
        rescue StandardError => e
          accident(e, "its proc") || Outcome.new(status: :clean, error: e)
        end
      end

      private

      def outcome_of(&)
        case (ending = @session.run(&))
        when Violation
          InertCalls.mentioned?(ending.evidence.to_s) ? void("it uses the result of an inert call") : violated(ending)
        when Interruption then void(ending.reason)
        else ending || UNFIT
        end
      rescue AnnotationError => e
        Sandbox::Channel << { malformed: [e.problem, { subject: e.subject, file: e.file, line: e.line }] }
        Sandbox.stop("an annotation is malformed: #{e.message}")
      rescue SystemStackError, NoMemoryError, FrozenError => e
        void("checking it raises #{e.class}")
      end

      def violated(violation) = Outcome.new(status: :violated, violation:)

      def void(reason) = Outcome.new(status: :void, reason:)

      def admitted?(arguments)
        return false unless Check.evaluating(nil) { Model.vetted?(@contract, [@receiver, *arguments.values]) }

        @snapshot = Snapshot.new([@receiver, *arguments.values, *@watched])
        @footprint = Footprint.new(@snapshot, (@receiver if @terms.initializer?))
        !(@footprint.entering { @invocation.admit || @invocation.enter(strict: true) } || state_breach(:caller))
      end

      def call
        method = Guard.unwrap(@subject.guard.original, Native.class_of(@receiver))
        result = @invocation.checked_arguments(:input).bind_to(@receiver, method)
      rescue Exception => e # rubocop:disable Lint/RescueException
        forbidden_error(e) || forbidden_write || Outcome.new(status: :clean, error: e)
      else
        breach = @footprint.leaving { @invocation.judge(result) } || state_breach(:callee)
        return Violation.of_breach(breach) if breach

        forbidden_write || forbidden_claim || Outcome.new(status: :clean, result:, invocation: @invocation)
      end

      # A mistake in an annotation is not the method's.
      def forbidden_error(error)
        raise error if AnnotationError === error
        return void("it raises #{error.class}") if Raises.origin(error) == :outside
        return if by_input?(error)

        return accident(error, "it") unless @contract.raises

        @invocation.judge_error(error)&.then { |breach| escape(error, breach.to_s) }
      end

      def accident(error, subject)
        return if Raises.origin(error) != :accidental || by_input?(error)

        escape(error, "#{subject} raises #{error.class}: #{message(error)}")
      end

      def escape(error, reason)
        accidental = Raises.origin(error) == :accidental
        Violation.new(code: accidental ? "accidental-error" : "forbidden-raise", reason:, exception: error.class.to_s,
                      evidence: (message(error) if accidental))
      end

      # What a block raises is not the method's fault.
      def by_input?(error) = error.backtrace_locations&.find { _1.path != Raises::PATH }&.path == Line::PATH

      # A NoMethodError's message runs the receiver's `inspect`.
      def message(error)
        return error.message[/.*/] unless NoMethodError === error && error.name

        "undefined method `#{error.name}' for #{Check::Show.value(error.receiver)}"
      rescue StandardError
        ""
      end

      # The other objects have their `var_type`s too.
      def state_breach(blame)
        Check.evaluating(@terms) do
          others = @snapshot.objects.reject { |object| VM::Reflect.same?(object, @receiver) }
          others.filter_map do |object|
            Check::State.of_object(object).field_breach(object, blame, @terms.label, unset: false)
          end.first
        end
      end

      def forbidden_write
        return unless @contract.options[:pure] || @contract.modifies || @footprint.exists?

        object, name = @snapshot.writes.find { |written, field| !permitted?(written, field) }
        return unless name

        target = VM::Reflect.same?(object, @receiver) ? "self" : Check::Show.value(object)
        what = name == Snapshot::CONTENTS ? "changes #{target}" : "writes #{name} of #{target}"
        Violation.new(code: "forbidden-write", reason: "it #{what}, although #{prohibition}", evidence: target)
      end

      def prohibition
        return "it is pure" if @contract.options[:pure]

        @footprint.exists? ? "no predicate in its contract owns that" : "modifies: does not list that"
      end

      def forbidden_claim
        @footprint.outside_objects.first&.then do |object|
          evidence = Check::Show.value(object)
          Violation.new(code: "broken-shape", evidence:,
                        reason: "its predicates end up owning #{evidence}, which they did not own on entry")
        end
      end

      def permitted?(object, name)
        return true if @terms.initializer? && VM::Reflect.same?(object, @receiver)
        return false if @contract.options[:pure]
        return true if @footprint.include?(object)

        binders = @invocation.matches.first.frame.binders.merge(self: @receiver)
        @contract.modifies.to_a.any? { |binder, fields| covers?(binders[binder], fields, object, name) }
      end

      # Naming a field also permits changes to the collection in it.
      def covers?(holder, fields, object, name)
        fields = fields.map { |field| :"@#{field.name.delete_prefix("@")}" }
        return fields.include?(:"@#{name.name.delete_prefix("@")}") if VM::Reflect.same?(holder, object)

        name == Snapshot::CONTENTS && fields.any? { |field| VM::Reflect.same?(Native.slot(holder, field), object) }
      end
    end
  end
end
