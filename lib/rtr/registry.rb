# frozen_string_literal: true

require_relative "result"
require_relative "refutations"
require_relative "registry/annotation"
require_relative "registry/contract"
require_relative "registry/condition"
require_relative "registry/declaration"
require_relative "registry/ledger"
require_relative "registry/terms"
require_relative "registry/subject"
require_relative "registry/changes"

module RTR
  # Everything that has been annotated. A class holds its own annotations, so they go when it does.
  module Registry
    @ledgers = ObjectSpace::WeakMap.new
    @ledger_count = 0
    @aliases = {}
    @results = {}
    @properties = {}
    @lenient = {}

    class << self
      attr_reader :aliases

      def enter(ledger) = @ledgers[@ledger_count += 1] = ledger

      # Without those of classes that a reload has replaced.
      def ledgers = @ledgers.keys.sort.filter_map { |key| @ledgers[key] }.reject(&:superseded?)

      def subjects = ledgers.flat_map(&:subjects)

      def define_alias(name, annotation)
        @aliases[name] = annotation
        VM::Dependents.notify(:alias, name)
      end

      # Nothing else refers to a property's class.
      def keep_property(name, ledger)
        @properties[name]&.supersede
        @properties[name] = ledger
      end

      # Whether a failed check of that subject's is only warned of.
      def lenient?(label)
        @lenient[label] ||= subjects.any? { |each| each.label == label && each.terms.contracts.any?(&:recorded?) }
      end

      def record(result)
        @results.delete(result.subject)
        @results[result.subject] = result
      end

      def results
        subjects.each(&:review)
        @results.values
      end
    end
  end
end
