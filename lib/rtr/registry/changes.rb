# frozen_string_literal: true

module RTR
  # What follows when the program changes: annotations attach, guards go on, and proofs come into doubt.
  #
  # A change may be heard once for each watched ancestor, so all of this is safe to repeat.
  module Changes
    NONE = [].freeze
    private_constant :NONE

    @vetoes = []

    class << self
      # The block is given the annotations that are about to go to a new method, and may raise instead.
      def veto(&block) = @vetoes << block

      # Gives the method's subject, if it has one.
      def defined(owner, name)
        Comments::WaitingList.defined(VM::Reflect.home(owner), name)
        attach(owner, name).tap do
          RTR.configuration.rbs_reader&.defined(owner, name)
          touched(owner, name)
        end
      end

      def removed(owner, name)
        Ledger.find(owner)&.[](name)&.changed
        touched(owner, name)
      end

      def descended(parent)
        gained_descendant(parent)
        gained_descendant(VM::Reflect.singleton(parent))
      end

      def mixed(mod, target)
        home = VM::Reflect.home(target)
        return stubbed(VM::Reflect.attached(target), mod) if VM::Reflect.singleton?(home)

        Check::State.declared(target) if Ledger.along(mod).any?(&:state?)
        VM::Hooks.stay_ahead(target)
        VM::Dependents.notify_about(:shape, target)
        gained_descendant(mod)
        Obligations.mixed(mod, target)
      end

      def extended(mod, object) = Module === object ? mixed(mod, VM::Reflect.singleton(object)) : stubbed(object, mod)

      # The copy runs the same guards, but no proof has seen it.
      def copied(original)
        descended(original)
        [original, VM::Reflect.singleton(original)].each do |owner|
          Ledger.find(owner)&.subjects&.each { |subject| subject.guard&.share }
        end
      end

      private

      def attach(owner, name)
        home = Ledger.find(VM::Reflect.home(owner))
        home&.last_defined = [owner, name]
        pending = home ? home.pending.slice!(0..) : NONE
        @vetoes.each { |veto| veto.call(owner, pending) } unless pending.empty?
        ledger = Ledger.find(owner)
        recent = ledger ? ledger.take_recent : NONE
        return mirror(home, owner, name) if pending.empty? && !ledger&.[](name) && !Obligations.binds?(owner, name)

        redefine(Ledger.open(owner).subject(name), pending, recent)
      end

      def redefine(subject, pending, recent)
        subject.tap { subject.defined(pending, recent) } unless pending.empty? && subject.guard&.in_place?
      end

      # `module_function` copies a method to the singleton class, and the copy needs the same checks.
      def mirror(home, owner, name)
        source = home && home[name]
        return unless source&.guard&.copied_to?(owner)

        Ledger.open(owner).subject(name).tap { |subject| subject.copy(source) }
      end

      def touched(owner, name)
        VM::Hooks.changed(owner, name)
        id = VM::Ids.known(owner)
        return unless id

        VM::Dependents.notify(:method, name)
        VM::Dependents.notify(:body, id)
      end

      def gained_descendant(mod)
        return unless VM::Dependents.any?(:below)

        VM::Reflect.ancestors(mod).each { |ancestor| VM::Dependents.notify_about(:below, ancestor) }
      end

      def stubbed(object, mod)
        VM::Stubs.record(object) do
          VM::Hooks.watch_with_ancestors(mod)
          VM::Reflect.ancestors(mod).flat_map { |ancestor| VM::Reflect.own_names(ancestor) } +
            Ledger.along(mod).flat_map(&:subjects).map(&:name)
        end
      end
    end
  end
end
