# frozen_string_literal: true

require_relative "runtime"

module Differential
  # Objects that are there before any call, and how each is made.
  CONSTANTS = { "STORE" => "[2, 0]", "SHARED" => "Box.new(2)" }.freeze

  # The kind of each field that a Box may have, and the value that it starts with.
  FIELDS = { "@value": %w[int value], "@link": [nil, "nil"], "@items": %w[ints [1]], "@table": ["table", "{ a: 1 }"],
             "@name": ["string", '+"ab"'] }.freeze

  # For a Struct that is never changed.
  module Copying
    def with(**changes) = self.class.new(**to_h, **changes)
  end

  # One thing that an annotation may say. A real run strikes out those that it breaks.
  #
  # `holder` names its method, overload or class. `kind` is :pre, :post, :frame, :raises, :invariant or a field's name.
  # `value` is the text of a condition, a list of error classes, or for a frame the fields of each binder.
  Clause = Struct.new(:holder, :kind, :value)

  # A method. Its `role` says how the engine meets it:
  #
  # :subject   it is the method under test      :verified  it has a signature, and a body that may be followed
  # :block     it is the subject's block        :modular   it has `modular: true`
  # :plain     it has no annotation             :trusted   it has `verify: false`
  # :override  the same, in the subclass        :opaque    it has no source
  #
  # Its last few parameters are `keywords`. If it `gathers`, it takes them as `**options`. `overload` is the
  # precondition of a second signature, if it has one.
  Routine = Struct.new(:name, :role, :parameters, :result, :yields, :lines, :keywords, :gathers, :overload,
                       keyword_init: true) do
    include Copying

    def names = parameters.map(&:name)

    def positional_names = names.first(names.size - keywords)

    def keyword_names = names.last(keywords)

    def overload_name = "#{name}'s overload"

    def binders(receiver, arguments) = { "self" => receiver, **names.zip(arguments).to_h }

    def verified? = role == :verified

    def annotated? = %i[verified modular trusted].include?(role)

    # Whether the engine may go by premises about it, and not by its body.
    def unseen? = annotated? || %i[opaque block].include?(role)

    def definition
      heads = positional_names + (gathers ? ["**options"] : keyword_names.map { |key| "#{key}:" })
      unpacking = gathers ? keyword_names.map { |key| "#{key} = options[:#{key}]" } : []
      "def #{name}(#{heads.join(", ")})\n#{(unpacking + lines).map { |line| "  #{line}\n" }.join}end"
    end
  end

  # The methods of a class Box and of its subclass Crate, and the clauses that may be true of them.
  #
  # Without a `subclass`, Crate is another name for Box.
  # `constructor` is a class and a last statement for its `initialize`, if there is one. `tiers` says how each class
  # between a Rack and its Shelf holds the next, from the Shelf outwards.
  Program = Struct.new(:routines, :clauses, :fields, :subclass, :constructor, :tiers, keyword_init: true) do
    include Copying

    def subject = routines.find { |routine| routine.role == :subject }

    def block = routines.find { |routine| routine.role == :block }

    def constants = CONSTANTS.select { |name, _| routines.any? { |routine| routine.definition.include?(name) } }

    def tier_names = tiers.each_index.map { |at| at == tiers.size - 1 ? "Rack" : "Tier#{at}" }

    def clauses_of(holder, kind) = clauses.select { |clause| clause.holder == holder && clause.kind == kind }

    def declarations = clauses.select { |clause| %w[Box Crate Shelf].include?(clause.holder) }

    def replacing(routine, other) = with(routines: routines.filter_map { _1.equal?(routine) ? other : _1 })
  end
end
