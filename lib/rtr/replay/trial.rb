# frozen_string_literal: true

module RTR
  class Replay
    # Runs the real method on a counterexample, with all of its contract checked.
    class Trial
      RAISERS = [Kernel, Kernel.singleton_class].product(%i[raise fail]).freeze
      private_constant :RAISERS

      def initialize(world, session, overload, afterwards)
        @world = world
        @session = session
        @afterwards = afterwards
        @subject = world.subject
        @terms = @subject.terms
        @contract = @terms.verified_contracts.fetch(overload)
        @written = {}.compare_by_identity
      end

      # What the run broke, or nil if it broke nothing or the inputs do not fit.
      def run(receiver, arguments)
        @receiver = receiver
        @invocation = Check::Invocation.new(@terms, receiver, arguments, [@contract])
        intercepting(interceptions) do
          @session.run do
            @snapshot = Snapshot.new([receiver, *arguments.values])
            @footprint = Footprint.new(@snapshot, (receiver if @terms.initializer?))
            call unless @footprint.entering { @invocation.admit || @invocation.enter(strict: true) } || input_breach
          end
        end
      rescue SystemStackError, NoMemoryError, FrozenError
        nil
      end

      private

      def call
        method = Guard.unwrap(@subject.guard.original, Native.class_of(@receiver))
        result = @invocation.checked_arguments(:input).bind_to(@receiver, method)
      rescue SystemStackError, NoMemoryError, SignalException
        raise
      rescue StandardError, ScriptError, SecurityError, SystemExit => e
        forbidden_error(e) || forbidden_write
      else
        breach = @footprint.leaving { @invocation.judge(result) } || state_breach(:callee)
        breach&.to_s || forbidden_write || forbidden_claim || call_returned(result)
      end

      # A breach of the proc's signature ends the session.
      def call_returned(result)
        @invocation.checked_result(result).call(*@afterwards) if @afterwards && Proc === result
        nil
      rescue StandardError => e
        "its proc raises #{e.class}: #{message(e)}" unless @written.key?(e)
      end

      # An inert call is skipped. A `raise` is noted, since nothing in an exception says who raised it.
      def interceptions
        inert = @world.dispatch.inert.keys.map { |id, name| [@world.find(id), name, ->(_place) {}] }
        asked = @world.log.calls.map(&:last)
        inert + RAISERS.filter_map { |owner, name| [owner, name, method(:note_raise)] if asked.include?(name) }
      end

      def intercepting(list, &)
        list.empty? ? yield : VM::Interception.during(*list.first) { intercepting(list.drop(1), &) }
      end

      def note_raise(place)
        yield
      ensure
        @written[$!] = true unless World::Definitions.ruby_own?(place.path) # rubocop:disable Style/SpecialGlobalVars
      end

      def forbidden_error(error)
        return @invocation.judge_error(error)&.to_s if @contract.raises

        "it raises #{error.class}: #{message(error)}" unless @written.key?(error)
      end

      # A NoMethodError's message runs the receiver's `inspect`.
      def message(error)
        return error.message[/.*/] unless NoMethodError === error && error.name

        "undefined method `#{error.name}' for #{Check::Show.value(error.receiver)}"
      rescue StandardError
        ""
      end

      def input_breach = state_breach(:caller)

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
        "it #{what}, although #{prohibition}"
      end

      def prohibition
        return "it is pure" if @contract.options[:pure]

        @footprint.exists? ? "no predicate in its contract owns that" : "modifies: does not list that"
      end

      def forbidden_claim
        @footprint.strangers.first&.then do |object|
          "its predicates end up owning #{Check::Show.value(object)}, which they did not own on entry"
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
