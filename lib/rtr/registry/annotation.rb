# frozen_string_literal: true

require_relative "expansion"

module RTR
  # The text of a signature, a type or an invariant, with where it was written. It is parsed at first use.
  class Annotation
    PARSERS = { signature: :parse_signature, type: :parse_type, invariant: :parse_invariant }.freeze
    private_constant :PARSERS

    attr_reader :text, :file, :line, :owner

    def initialize(kind, text, owner, place)
      @kind = kind
      @text = -text
      @owner = owner
      @file = place.path
      @line = place.lineno
      @verbatim = place.respond_to?(:verbatim?)
    end

    def scope = @scope ||= VM::Scope.around(owner)

    # A Check::Signature, a type or a Check::Refinement, all of whose names mean something.
    def compile(subject)
      return @compiled if @compiled

      @compiler = Check::Compiler.new(self, subject)
      (@compiled = @compiler.public_send(@kind, tree(subject))).tap { @compiler.follow_aliases }
    rescue AnnotationError
      @compiled = nil
      raise
    end

    # What it is made of, at any depth, once it is compiled.
    def names = @compiler.names
    def refinements = @compiler.refinements
    def aliases = @compiler.aliases.map { |type| Registry.aliases.fetch(type.name) }

    def same_place?(other) = file == other.file && line == other.line

    def reject(problem, subject, offset = 0)
      line = self.line + (@verbatim ? text.b[0, offset].count("\n") : 0)
      raise AnnotationError.new(problem, subject:, file:, line:)
    end

    private

    def tree(subject)
      reject("the annotation is not valid UTF-8", subject) unless text.dup.force_encoding("UTF-8").valid_encoding?
      parsed = Native.public_send(PARSERS.fetch(@kind), text)
      reject("#{parsed[:error]}#{pointer(parsed[:offset])}", subject, parsed[:offset]) unless parsed[:tree]
      Expansion.problem(self)&.then { |problem| reject(problem, subject) } if Registry.aliases.any?
      parsed[:tree]
    end

    def pointer(offset)
      before = text.b[0, offset].force_encoding("UTF-8").scrub
      shown = text.dup.force_encoding("UTF-8").lines(chomp: true)[before.count("\n")]
      shown && shown.size <= 200 ? "\n  #{shown}\n  #{" " * before[/.*\z/].size}^" : ""
    end
  end
end
