# frozen_string_literal: true

require_relative "../rtr"

module RTR
  # Reads annotations as RDL and the original RTR did, so that files written for them load unchanged.
  module Compatibility
    # In those tools Floats are reals, and only a method with `verify:` is verified.
    DEFAULTS = { floats: :real, verify: false }.freeze
    # A `raise` is allowed here unless `raises:` says otherwise, which is what `assumes:` asked for.
    IGNORED = %i[wrap typecheck assumes version].freeze
    private_constant :DEFAULTS, :IGNORED

    class << self
      def type(receiver, target, signature, options, place)
        owner, name = target(receiver, target)
        Declaration.new(owner, place).type(name, modern(signature), options(options), by_body: !options[:modular])
      end

      # The types of local, class and global variables were for RDL's type checker.
      def var_type(receiver, target, type, place)
        owner, name = target(receiver, target)
        Declaration.new(owner, place).var_type(name, modern(type)) if name.match?(/\A@[^@]/)
      end

      def condition(kind, receiver, target, block, place)
        owner, name = target(receiver, target)
        Declaration.new(owner, place).condition(kind, name, block)
      end

      def attributes(receiver, pairs, place, reader:, writer:)
        pairs.each_slice(2) do |name, type|
          var_type(receiver, [:"@#{name}"], type, place)
          type(receiver, receiver.attr_reader(name), "() -> #{type}", {}, place) if reader
          type(receiver, receiver.attr_writer(name), "(#{type}) -> #{type}", {}, place) if writer
        end
        nil
      end

      # RDL lets a refinement be an assignment, which is as true as its right side.
      def modern(text)
        return text unless String === text

        text.gsub(/\b(?:Fixnum|Bignum)\b/, "Integer").gsub(/\{\{\s*[a-z_]\w*\s*=(?![=~>])(?=[^;\n{}]*\}\})/, "{{")
      end

      private

      def target(receiver, arguments)
        owner, name = Annotate.target(Module === receiver ? receiver : receiver.class, arguments)
        [Symbol === owner || String === owner ? Object.const_get(owner) : owner, name]
      end

      def options(given)
        options = DEFAULTS.merge(given.except(*IGNORED, :modifies).compact)
        options[:verify] = :call if options[:verify] == true
        options[:verify] = options[:verify].to_sym if String === options[:verify]
        # RDL asks only whether these are truthy.
        options.slice(:modular, :pure).each { |option, value| options[option] = value ? true : false }
        fields = modifies(given[:modifies], options)
        fields ? options.except(:pure).merge(modifies: fields) : options
      end

      # A field written without its colon evaluates to nil, and then anything may be written.
      def modifies(given, options)
        return (given if given.values.all? { |fields| Array === fields && fields.all? }) if Hash === given && given.any?

        {} if options[:modular] && !options[:pure] && !options[:verify]
      end
    end
  end
end

# The names that RDL's users call.
module RDL
  # The annotations, which every object has.
  module Annotate
    private

    def type(*target, signature, **options)
      RTR::Compatibility.type(self, target, signature, options, caller_locations(1, 1).first)
    end

    def var_type(*target, type) = RTR::Compatibility.var_type(self, target, type, caller_locations(1, 1).first)

    def pre(*target, **, &block) = RTR::Compatibility.condition(:pre, self, target, block, caller_locations(1, 1).first)

    def post(*target, **, &block)
      RTR::Compatibility.condition(:post, self, target, block, caller_locations(1, 1).first)
    end

    # A postcondition whose block takes the result last.
    def assert(*target, &claim)
      block = claim && proc { |result, *arguments| claim.call(*arguments, result) }
      RTR::Compatibility.condition(:post, self, target, block, caller_locations(1, 1).first)
    end

    def type_alias(name, type)
      RTR::Declaration.new(Object, caller_locations(1, 1).first).type_alias(name, RTR::Compatibility.modern(type))
    end

    def attr_reader_type(*pairs)
      RTR::Compatibility.attributes(self, pairs, caller_locations(1, 1).first, reader: true, writer: false)
    end
    alias attr_type attr_reader_type

    def attr_writer_type(*pairs)
      RTR::Compatibility.attributes(self, pairs, caller_locations(1, 1).first, reader: false, writer: true)
    end

    def attr_accessor_type(*pairs)
      RTR::Compatibility.attributes(self, pairs, caller_locations(1, 1).first, reader: true, writer: true)
    end

    def rdl_do_verify(label, _repetitions = nil) = RTR.verify(label)

    def rdl_do_typecheck(_label) = nil

    def rdl_nowrap = nil

    def rdl_note_type(value) = value
  end

  # Casts were for the type checker, and change nothing.
  module Casts
    def type_cast(_type, force: false) = self # rubocop:disable Lint/UnusedMethodArgument
  end

  extend Annotate
  public_class_method :type, :var_type, :pre, :post, :type_alias

  def self.do_verify(label) = RTR.verify(label)

  def self.do_typecheck(_label) = nil

  def self.type_cast(value, _type, force: false) = value # rubocop:disable Lint/UnusedMethodArgument
end

Object.include(RDL::Annotate, RDL::Casts)
RTR::Model.define(Object, :var_type, "def var_type(name, type) = nil")

# So that a file's own `require "rdl"` finds it already done.
$LOADED_FEATURES.push("rdl.rb", "types/core.rb")
