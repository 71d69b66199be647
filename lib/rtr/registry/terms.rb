# frozen_string_literal: true

module RTR
  # All that is asked of one method, as it stood at one moment.
  class Terms
    attr_reader :owner, :name, :contracts, :pres, :posts

    def initialize(subject, clauses)
      @subject = subject
      @owner = subject.owner
      @name = subject.name
      @contracts, @pres, @posts = %i[type pre post].map { |kind| clauses.select { |clause| clause.kind == kind } }
    end

    def label = @subject.label

    def predicate? = @subject.predicate?

    def initializer? = name == :initialize

    def public? = VM::Reflect.own_visibility(owner, name) == :public

    def verified_contracts = @verified_contracts ||= contracts.reject(&:trusted?)

    # Its setting of `checks`.
    def checks = contracts.any? && contracts.all?(&:unchecked?) ? :none : RTR.configuration.checks

    def recorded? = contracts.all?(&:recorded?)

    def allows_others? = contracts.any? { |contract| contract.allows_others? || contract.unchecked? }

    # Those that a caller has to fit. Where it need fit none, its proof reads the body.
    def binding_contracts = allows_others? ? [] : contracts

    def timings = @timings ||= contracts.map(&:timing)

    # The time limit of its verification.
    def seconds = contracts.filter_map { |contract| contract.options[:timeout] }.max || RTR.configuration.timeout

    def own_timeout? = RTR.configuration.forced_timeout? || contracts.any? { |contract| contract.options[:timeout] }

    def declaring_pres = @declaring_pres ||= pres.select { |pre| pre.declares?(owner) }

    def signature(contract) = contract.annotation.compile(label)

    # Raises an AnnotationError unless each signature is well formed and fits a method of this shape.
    def validate(shape)
      return if shape && @fitted.equal?(shape)

      contracts.each do |contract|
        signature = signature(contract)
        problem = shape&.misfit(signature) || stray_binder(contract, signature)
        contract.annotation.reject(problem, label) if problem
      end
      Check::State.of(owner).validate(label)
      check_spelling(shape&.parameters.to_a.map(&:name))
      @fitted = shape
    end

    def awaits_autoload? = annotations.any? { |annotation| annotation.names.any?(&:awaits_autoload?) }

    # Whether the checks of the arguments ensure all that a proof assumed of them.
    def enforced? = !allows_others? && contracts.all? { |contract| !contract.trusted? && signature(contract).enforced? }

    private

    # Its own and its receiver's, with the aliases that they use.
    def annotations
      found = contracts.map(&:annotation) + Check::State.of(owner).annotations
      found.each { |annotation| found.concat(annotation.tap { _1.compile(label) }.aliases.uniq - found) }
    end

    def check_spelling(parameters)
      written = annotations.flat_map { |annotation| annotation.refinements.product([annotation]) }
      (written + (posts + pres - declaring_pres).map { [_1, _1] }).each do |code, source|
        code.undefined_names.problem_for(owner, parameters)&.then { |problem| source.reject(problem, label) }
      end
    end

    def stray_binder(contract, signature)
      stray = (contract.modifies&.keys.to_a - [:self, *signature.binders]).first
      "modifies: names #{stray}, which is neither self nor a binder of the signature" if stray
    end
  end
end
