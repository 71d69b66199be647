# frozen_string_literal: true

require_relative "writer"

module RTR
  module Typed
    # Writes one Sorbet `sig` as a signature.
    class SorbetWriter < Writer
      PLAIN = { "Void" => "%any", "Anything" => "%any", "NoReturn" => "%bot" }.freeze
      VALUES = { "NilClass" => "nil", "TrueClass" => "true", "FalseClass" => "false" }.freeze
      private_constant :PLAIN, :VALUES

      def write(signature)
        list = flipped { positionals(signature) + keywords(signature) }
        given = "(#{list.join(", ")})#{flipped { block(signature.block_type) }}"
        place = Place.new(*signature.method.source_location.first(2))
        translation("#{given} -> #{type(signature.return_type)}", place).tap { |made| made.sorbet = true }
      end

      private

      def positionals(signature)
        signature.arg_types.map.with_index { |(_, each), at| "#{"?" if at >= signature.req_arg_count}#{type(each)}" } +
          [*signature.rest_type].map { |rest| "*#{type(rest)}" }
      end

      def keywords(signature)
        required = signature.req_kwarg_names
        signature.kwarg_types.map { |key, each| "#{key}: #{"?" unless required.include?(key)}#{type(each)}" } +
          [*signature.keyrest_type].map { |rest| "**#{type(rest)}" }
      end

      def block(declared)
        members = kind(declared) == "Union" ? declared.types : [declared] if declared
        found = members&.find { |member| kind(member) == "Proc" }
        " #{"?" if members.size > 1}#{callable(found)}" if found
      end

      def kind(node) = SorbetWrapper.kind(node)

      def type(node) = PLAIN[kind(node)] || single(node) || compound(node)

      def single(node)
        case kind(node)
        when "Untyped" then untyped(node)
        when "SelfType" then receiver(node)
        when "AttachedClassType" then instance(node)
        when "TypeAlias" then type(node.aliased_type)
        when "Simple" then named(node, VM::Reflect.on_module(node.raw_type, :name))
        when "Union" then union(node.types.map { |member| type(member) })
        end
      end

      def compound(node)
        case kind(node)
        when "TypedArray", "TypedSet", "TypedRange" then generic(node, kind(node).sub("Typed", "::"), [node.type])
        when "TypedHash" then generic(node, "::Hash", [node.keys, node.values])
        when "FixedArray" then tuple(node.types)
        when "FixedHash" then record(node, node.types)
        when "Proc" then callable(node)
        else widen(node)
        end
      end

      def callable(node)
        "{ (#{flipped { node.arg_types.values.map { |each| type(each) } }.join(", ")}) -> #{type(node.returns)} }"
      end

      def named(node, name) = VALUES[name] || (name&.match?(/\A[[:upper:]]/) ? "::#{name}" : widen(node))
    end
  end
end
