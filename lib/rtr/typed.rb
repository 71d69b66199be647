# frozen_string_literal: true

module RTR
  # Contracts that are borrowed from the types which a project has already, in RBS or Sorbet.
  module Typed
    autoload :RBS, File.expand_path("typed/rbs", __dir__)
    autoload :Sorbet, File.expand_path("typed/sorbet", __dir__)

    # The file of the models of Sorbet's wrappers, which nobody wants to be pointed at.
    SIG = "(sig)"

    Place = Struct.new(:path, :lineno)

    # `inputs` and `outputs` name the types that no annotation can say, each of which `text` has made wider.
    Translation = Struct.new(:text, :place, :inputs, :outputs, :sorbet)

    # It gives way to any annotation.
    class Borrowed < Contract
      attr_reader :translation

      def initialize(owner, translation)
        super(Annotation.new(:signature, translation.text, owner, translation.place), {})
        @translation = translation
      end

      def borrowed? = true
    end

    class << self
      def lend(owner, name, translations)
        return if translations.empty? || VM::Reflect.frozen?(owner)

        subject = Ledger.open(owner).subject(name)
        return unless subject.terms.contracts.all?(Borrowed)

        subject.clauses.reject! { |clause| Borrowed === clause }
        translations.each { |translation| subject.add(Borrowed.new(owner, translation)) }
      end

      # Whether an error is in a signature that was not written for us.
      def borrowed?(error)
        Registry.subjects.flat_map(&:clauses).grep(Borrowed).any? do |contract|
          contract.translation.place.to_a == [error.file, error.line]
        end
      end

      # An input of a type that was made wider refutes nothing, and a result of one is not proved to have it.
      def qualify(result, subject)
        result.marks = result.marks.reject { |mark| mark.dig(:place, :file) == SIG }
        translations = subject.terms.contracts.grep(Borrowed).map(&:translation)
        inputs, outputs = %i[inputs outputs].map { |side| translations.flat_map(&side).uniq }
        return doubt(result, inputs) if result.refuted? && inputs.any?

        result.assumptions += outputs.map { |type| "what it gives as #{type} is one, which is not checked" }
        result
      end

      # The program's own method, if this is Sorbet's wrapper of one.
      def unwrap(method) = (Sorbet.behind(method) if sorbet?) || method

      # What a subject's own proof reads. A contract that was made from a `sig` has that wrapper's checks in it.
      def body_of(subject)
        method = subject.guard.original
        sorbet? && subject.terms.contracts.all? { Borrowed === _1 && _1.translation.sorbet } ? unwrap(method) : method
      end

      # Sorbet replaces a method when its `sig` is first read, which is better done before a proof than during one.
      def provide_models
        Model.prepare { |mod| Sorbet.settle(mod) if sorbet? }
        Model.provide { |_receiver_class, method| Sorbet.model(method) if sorbet? }
      end

      private

      def sorbet? = defined?(::T::Utils) && ::T::Utils.respond_to?(:signature_for_method)

      def doubt(result, inputs)
        reason = "#{result.reason}, but perhaps only for an input that #{inputs.join(" or ")} is not meant to allow"
        result.withdrawn("unknown-class", reason).tap do |doubted|
          doubted.marks = result.marks
          doubted.help = "give that input a class, in the signature or in a `# @rtr` comment"
        end
      end
    end
  end
end
