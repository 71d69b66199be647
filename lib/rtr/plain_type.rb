# frozen_string_literal: true

module RTR
  # A type without refinements that was recorded, profiled or inferred. Its `tree` is shaped as in rust/types.
  class PlainType
    def self.named(name, *arguments) = new({ named: { name:, arguments: arguments.map(&:tree) } })

    def self.of_class(name) = { "NilClass" => NIL_TYPE, "TrueClass" => BOOL, "FalseClass" => BOOL }[name] || named(name)

    def self.union(types) = new(Native.unite_types(types.map(&:tree)))

    # What any of a method's overloads, given as trees, may return.
    def self.result_of(overloads) = union(overloads.map { |overload| new(overload.dig(:function, :result)) })

    attr_reader :tree

    def initialize(tree)
      @tree = tree
    end

    ANY = new("any").freeze
    BOTTOM = new("bottom").freeze
    NIL_TYPE = new("nil").freeze
    BOOL = new("bool").freeze
    LISTS = %i[union tuple].freeze
    private_constant :LISTS

    def ==(other) = PlainType === other && tree == other.tree

    # The types that it is a union of.
    def members = part(:union)&.flat_map { PlainType.new(_1).members } || (self == BOTTOM ? [] : [self])

    # The name of its class, if it is one.
    def name = part(:named)&.fetch(:name)

    def arguments = part(:named).to_h.fetch(:arguments, []).map { PlainType.new(_1) }

    # Those of its members that name a class of this VM.
    def classes = members.filter_map { |member| member.name && VM::ConstantPath.resolve(member.name) }.grep(Class)

    # Without type arguments.
    def erased = PlainType.union(members.map { |member| member.name ? PlainType.named(member.name) : member })

    # What is not known stays a member of its own.
    def or_nil = members.include?(NIL_TYPE) ? self : PlainType.new({ union: [*members, NIL_TYPE].map(&:tree) })

    # With each name from the top level. One that `known` refuses stands for any value.
    def absolute(known)
      form, parts = tree.first if Hash === tree
      return PlainType.new({ form => parts.map { PlainType.new(_1).absolute(known).tree } }) if LISTS.include?(form)
      return self unless name

      known.call(name) ? PlainType.named("::#{name.delete_prefix("::")}", *arguments.map { _1.absolute(known) }) : ANY
    end

    # Whether some part of it names no class.
    def vague? = self == ANY || part(:duck) || (part(:union) ? members : arguments).any?(&:vague?)

    # As an annotation.
    def to_s = Native.print_type(tree)

    private

    def part(form) = (tree[form] if Hash === tree)
  end
end
