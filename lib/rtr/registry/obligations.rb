# frozen_string_literal: true

module RTR
  # A module's annotations of methods that it lacks. Its own proofs assume them, so each includer is held to them.
  module Obligations
    NONE = [].freeze
    private_constant :NONE

    # Every name that a module has ever declared, so that other definitions cost one look-up.
    @names = {}

    class << self
      def clauses_for(owner, name)
        return NONE unless @names.key?(name) && Class === owner

        declarations(owner, name).flat_map(&:clauses)
      end

      def declarations(mod, name) = Ledger.along(mod).filter_map { |ledger| ledger[name] }.select(&:declared?)

      # An override is an includer's method too.
      def binds?(owner, name) = !clauses_for(owner, name).empty?

      # A module's subject has changed, perhaps into a declaration or out of being one.
      def update(subject)
        return unless subject.declared? || @names.key?(subject.name)

        @names[subject.name] = true
        subject.ledger.includers.each do |includer|
          subject.declared? ? impose(includer, subject.name) : Ledger.find(includer)&.[](subject.name)&.changed
        end
      end

      def mixed(mod, target)
        return if @names.empty?

        names = Ledger.along(mod).each(&:mixed).flat_map(&:subjects).select(&:declared?).map(&:name).uniq
        return if names.empty?

        [target, *VM::Descendants.of(target)].grep(Class).product(names) { |includer, name| impose(includer, name) }
      end

      private

      # A subclass that only inherits the method is covered by its parent.
      def impose(includer, name)
        return if VM::Reflect.frozen?(includer)

        parent = includer.superclass
        return if parent && binds?(parent, name) && !VM::Reflect.own_method(includer, name)

        Ledger.open(includer).subject(name).tap(&:changed).verify_if_due
      end
    end
  end
end
