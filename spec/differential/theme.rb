# frozen_string_literal: true

module Differential
  # A part of the language that one program dwells on, since features that are spread thin seldom meet.
  #
  # `statements` are the kinds of rule that the subject is sure to have, and `callee_statements` those that other
  # methods may have. `observations` are added to the subject's result.
  Theme = Struct.new(:name, :fields, :statements, :callee_statements, :observations) do
    def self.of(name, fields: [], statements: [], callees: [], observations: [])
      new(name, %i[@value @link @items] + fields, statements, callees * 3, observations)
    end
  end

  Theme::ALL = [
    *[Theme.of("plain")] * 5,
    Theme.of("keywords", statements: %w[call]),
    Theme.of("overloads", statements: %w[call]),
    Theme.of("constructor", fields: %i[@table @name], statements: %w[use], callees: %w[use]),
    Theme.of("flags", fields: %i[@table @name], statements: %w[call use], callees: %w[flag flag use],
                      observations: %w[@table[:z] @name.bytesize]),
    Theme.of("rack", statements: %w[resize], callees: %w[resize]),
    Theme.of("library", fields: %i[@table @name], statements: %w[library], callees: %w[library]),
    Theme.of("relay", statements: %w[relay])
  ].freeze
end
