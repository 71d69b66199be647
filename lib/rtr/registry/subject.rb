# frozen_string_literal: true

require_relative "obligations"
require_relative "verification"

module RTR
  # One annotated name in one module. It outlives the definitions of its method, and keeps a guard on the latest.
  class Subject
    attr_reader :ledger, :name, :clauses, :guard
    attr_accessor :property_name

    def initialize(ledger, name)
      @ledger = ledger
      @name = name
      @clauses = []
    end

    def owner = ledger.owner

    # An anonymous class may yet be given a name.
    def label
      @label || property_name || VM::Reflect.method_label(owner, name).tap { @label = _1 unless _1.start_with?("#") }
    end

    def terms = @terms ||= Terms.new(self, all_clauses)

    def verification = @verification ||= Verification.new(self)

    def predicate? = @predicate || false

    def mark_predicate
      @predicate = true
      changed
    end

    # Annotated in a module that leaves it to its includers.
    def declared? = guard.nil? && !(Class === owner) && !clauses.empty?

    def add(clause)
      @clauses = clauses.reject { |old| clause.replaces?(old) } << clause
      changed
    end

    # The method has just been defined. What it `brought` takes the place of earlier annotations of the same kinds.
    def defined(pending, recent)
      guard&.remember(terms) if guard&.own?
      brought = pending + recently_named(recent)
      kept = clauses.reject do |old|
        pending.any? { |clause| clause.replaces?(old) } || outdated?(old, brought, recent)
      end
      @clauses = kept + pending
      changed
    end

    def forget
      @clauses = []
      changed
    end

    def copy(other)
      @clauses = other.clauses.dup
      @predicate = other.predicate?
      changed
    end

    def changed
      @terms = nil
      refresh
      guard&.close
      VM::Dependents.notify(:method, name)
      Obligations.update(self) unless Class === owner
    end

    # Something that it inherits, or might, has changed.
    def invalidate
      before = guard
      refresh
      changed unless guard.equal?(before)
    end

    def reconfigure
      guard&.close
      guard&.place unless vacant?
    end

    def verifiable? = !declared? && !predicate? && !terms.verified_contracts.empty?

    def verified_with?(label) = verifiable? && (label.nil? ? !terms.recorded? : terms.timings.include?(label))

    # The result, if this call is the one that verified it.
    def verify = verification.run

    def review = @verification&.review

    def due_now? = guard&.own? && all_clauses.any? { |clause| clause.kind == :type && clause.timing == :now }

    def verify_if_due
      Refutations.report([verify].compact) if due_now? && RTR.configuration.verifying? && verifiable?
    end

    def validate = terms.validate(guard&.shape)

    # Where the method is, or else where its first annotation is.
    def location
      annotation = terms.contracts.first.annotation
      guard&.original&.then { Typed.unwrap(_1) }&.source_location&.first(2) || [annotation.file, annotation.line]
    end

    private

    def all_clauses = clauses + Obligations.clauses_for(owner, name)

    def recently_named(recent)
      return [] if recent.empty? || !guard&.own?

      file = VM::Reflect.own_method(owner, name)&.source_location&.first
      (recent & clauses).select { |clause| clause.file == file }
    end

    def outdated?(old, brought, recent) = guard&.own? && !recent.include?(old) && brought.any? { _1.kind == old.kind }

    # It was only ever an obligation, and the module now has a method of its own.
    def vacant? = clauses.empty? && !predicate? && !Obligations.binds?(owner, name)

    def refresh
      successor = Guard.for(self)
      unless successor.equal?(guard)
        guard&.close
        @guard = successor
      end
      vacant? ? guard&.remove : guard&.place
      await_definition unless guard&.own?
    end

    def await_definition
      VM::Hooks.watch_with_ancestors(owner)
      VM::Dependents.subscribe(self, :method, name)
      VM::Reflect.ancestors(owner).each { |ancestor| VM::Dependents.subscribe(self, :shape, VM::Ids.of(ancestor)) }
    end
  end
end
