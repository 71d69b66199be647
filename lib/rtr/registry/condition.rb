# frozen_string_literal: true

module RTR
  # The block of a `pre` or a `post`.
  class Condition
    DECLARATIONS = %i[type var_type invariant class_invariant pre post type_alias].freeze
    private_constant :DECLARATIONS

    attr_reader :kind, :block

    def initialize(kind, block)
      @kind = kind
      @block = block
    end

    def file = block.source_location&.first

    def place = block.source_location&.first(2)&.join(":")

    def undefined_names = Check::UndefinedNames.new([block], block.parameters.filter_map { |_, name| name })

    def reject(problem, subject)
      raise AnnotationError.new(problem, subject:, file:, line: block.source_location&.at(1))
    end

    # The same block, loaded again. A helper may make many from one place, with different values in hand.
    def replaces?(other)
      return false unless other.kind == kind && place && other.place == place

      !VM::Bytecode.of(block).equal?(VM::Bytecode.of(other.block))
    end

    # Whether it may annotate the methods that a macro is about to generate, itself or through a helper of the class.
    def declares?(owner)
      bytecode = VM::Bytecode.of(block)
      return false unless bytecode && kind == :pre

      bytecode.calls?(DECLARATIONS) || (VM::Reflect.below?(owner, Module) && bytecode.calls_self?)
    end
  end
end
