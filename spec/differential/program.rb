# frozen_string_literal: true

require_relative "runtime"

module Differential
  # Objects that are there before any call, and how each is made.
  CONSTANTS = { "STORE" => "[2, 0]", "SHARED" => "Box.new(2)" }.freeze

  # For a Struct that is never changed.
  module Copying
    def with(**changes) = self.class.new(**to_h, **changes)
  end

  # One thing that an annotation may say. A real run strikes out those that it breaks.
  #
  # `holder` names its method or class. `kind` is :pre, :post, :frame, :raises, :invariant or a field's name.
  # `value` is the text of a condition, a list of error classes, or for a frame the fields of each binder.
  Clause = Struct.new(:holder, :kind, :value)

  # A method. Its `role` says how the engine meets it:
  #
  # :subject   it is the method under test      :verified  it has a signature, and a body that may be followed
  # :block     it is the subject's block        :modular   it has `modular: true`
  # :plain     it has no annotation             :trusted   it has `verify: false`
  # :override  the same, in the subclass        :opaque    it has no source
  Routine = Struct.new(:name, :role, :parameters, :result, :yields, :lines, keyword_init: true) do
    include Copying

    def names = parameters.map(&:name)

    def binders(receiver, arguments) = { "self" => receiver, **names.zip(arguments).to_h }

    def annotated? = %i[verified modular trusted].include?(role)

    # Whether the engine may go by premises about it, and not by its body.
    def unseen? = annotated? || %i[opaque block].include?(role)

    def definition = "def #{name}(#{names.join(", ")})\n#{lines.map { |line| "  #{line}\n" }.join}end"
  end

  # The methods of a class Box and of its subclass Crate, and the clauses that may be true of them.
  Program = Struct.new(:routines, :clauses, keyword_init: true) do
    include Copying

    def subject = routines.find { |routine| routine.role == :subject }

    def block = routines.find { |routine| routine.role == :block }

    def constants = CONSTANTS.select { |name, _| routines.any? { |routine| routine.definition.include?(name) } }

    def clauses_of(holder, kind) = clauses.select { |clause| clause.holder == holder && clause.kind == kind }

    def declarations = clauses.select { |clause| %w[Box Crate].include?(clause.holder) }

    def replacing(routine, other) = with(routines: routines.filter_map { _1.equal?(routine) ? other : _1 })
  end
end
