# frozen_string_literal: true

module RTR
  module Suggest
    # Some Ruby, and its value in each of some runs.
    class Term
      NUMBER = ->(value) { Integer === value || (Float === value && value.finite?) }
      SIZED = ->(value) { String === value || Array === value || Hash === value }
      # Those whose `==` is Ruby's own.
      PLAIN = ->(value) { [NUMBER, SIZED, Symbol, TrueClass, FalseClass, NilClass].any? { |kind| kind === value } }
      SIMPLE = /\A[^ ]*\z|\A(old)?[(\["][^()]*[)\]"](\.\w+\??)*\z/
      private_constant :SIMPLE

      def self.same?(one, other) = VM::Reflect.same?(one, other) || (PLAIN[one] && one.eql?(other))

      attr_reader :text, :cells

      def initialize(text, cells)
        @text = text
        @cells = cells
      end

      def at(indices) = Term.new(text, cells.values_at(*indices))

      def map(text, &) = Term.new(text, cells.map(&))

      def all?(kind) = cells.all?(kind)

      # Its text, fit to stand beside an operator.
      def operand = text.match?(SIMPLE) ? text : "(#{text})"

      def constant? = cells.all? { |cell| Term.same?(cell, cells.first) }

      def like?(other) = cells.zip(other.cells).all? { |pair| Term.same?(*pair) }

      # What each of its values says to that message, given the other's.
      def answers(name, other) = cells.zip(other.cells).map { |own, its| own.public_send(name, its) }
    end
  end
end
