# frozen_string_literal: true

module RTR
  # The annotations of one class, module or singleton class, kept in a hidden variable of it.
  class Ledger
    class << self
      def find(mod)
        ledger = Native.slot(mod, :rtr_ledger)
        # A copy of a module has the original's variables.
        ledger if ledger && VM::Reflect.same?(ledger.owner, mod)
      end

      def open(mod)
        find(mod) || new(mod).tap do |ledger|
          Native.fill_slot(mod, :rtr_ledger, ledger)
          Registry.enter(ledger)
          VM::Hooks.watch(mod)
          VM::Hooks.watch_instances(mod)
        end
      end

      # Nearest first.
      def along(mod) = VM::Reflect.ancestors(mod).filter_map { |ancestor| find(ancestor) }
    end

    # `pending` waits for the next method; `last_defined` is the owner and the name of the latest.
    attr_reader :owner, :pending, :var_types, :invariants
    attr_accessor :last_defined

    def initialize(owner)
      @owner = owner
      @subjects = {}
      @pending = []
      @var_types = []
      @invariants = []
      @recent = []
      @superseded = false
      @core = VM::Reflect.core?(VM::Reflect.home(owner))
      VM::Dependents.subscribe(self, :configuration, nil)
    end

    def subjects = @subjects.values

    def [](name) = @subjects[name]

    def subject(name) = @subjects[name] ||= Subject.new(self, name)

    def holder = @holder ||= Guard::Holder.new([])

    def annotate(name, clause)
      @recent << clause
      subject(name).tap { |subject| subject.add(clause) }.verify_if_due
    end

    # The named annotations made since the last definition, which a redefinition that follows them counts as its own.
    def take_recent = @recent.slice!(0..)

    def declare_field(field, annotation)
      @var_types.reject! { |name, old| name == field && (old.text == annotation.text || old.same_place?(annotation)) }
      @var_types << [field, annotation]
      state_changed
    end

    def declare_invariant(annotation)
      @invariants.reject! { |old| old.text == annotation.text }
      @invariants << annotation
      state_changed
    end

    def core? = @core

    def state? = !(var_types.empty? && invariants.empty?)

    # Finding a module's includers walks the heap, so it is done once for a module that has none yet.
    def includers
      return [] if @unmixed

      VM::Descendants.of(owner).tap { |found| @unmixed = found.empty? }
    end

    def mixed = @unmixed = false

    def invalidate
      VM::Dependents.subscribe(self, :configuration, nil)
      subjects.each(&:reconfigure)
    end

    def supersede = @superseded = true

    # Whether its name now belongs to another class.
    def superseded?
      home = VM::Reflect.home(owner)
      name = VM::Reflect.on_module(home, :name)
      return @superseded unless name&.match?(/\A[[:upper:]]/)

      !VM::Reflect.same?(home, VM::ConstantPath.resolve(name, inherit: false))
    end

    private

    def state_changed
      Check::State.declared(owner)
      VM::Dependents.notify_about(:shape, owner)
    end
  end
end
