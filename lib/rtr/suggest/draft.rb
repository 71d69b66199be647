# frozen_string_literal: true

module RTR
  module Suggest
    # The types of a method's parameters and result, which can be written as a signature with refinements.
    class Draft
      # `kind` is as in Method#parameters, and `type` is a PlainType.
      Parameter = Struct.new(:kind, :name, :type) do
        def binder? = %i[req keyreq].include?(kind) && name&.match?(/\A[a-z]\w*\z/)
      end
      KINDS = { "required" => :req, "optional" => :opt, "rest" => :rest, "keyword" => :keyreq,
                "optional_keyword" => :key, "keyword_rest" => :keyrest }.freeze
      private_constant :KINDS

      class << self
        # Of a method that the recording has seen to return, or nil.
        def recorded(target, recording)
          home = VM::Reflect.label(target.home)
          function = recording.signature(home, target.singleton?, target.name)&.fetch(:function) or return
          new(target, positional(function) + keywords(function), PlainType.new(function[:result]))
        end

        # Of an Infer::Finding with a path that returns, or nil.
        def inferred(target, finding)
          results = finding.of_kind("success").map { |spec| PlainType.new(spec[:ending][:ty]) }
          parameters = finding.parameters.map { Parameter.new(KINDS[_1[:kind]], _1[:name], PlainType.new(_1[:ty])) }
          new(target, parameters, PlainType.union(results)) if results.any?
        end

        private

        def positional(function)
          kinds = { required: :req, optional: :opt, rest: :rest, trailing: :req }
          typed = kinds.flat_map { |part, kind| (part == :rest ? [function[part]].compact : function[part]).map { [kind, _1] } }
          typed.zip(function[:names]).map { |(kind, tree), name| Parameter.new(kind, name, PlainType.new(tree)) }
        end

        def keywords(function)
          named = function[:keywords].map { Parameter.new(_1[:is_required] ? :keyreq : :key, _1[:name], PlainType.new(_1[:ty])) }
          named + [function[:keyword_rest]].compact.map { |tree| Parameter.new(:keyrest, nil, PlainType.new(tree)) }
        end
      end

      attr_reader :target, :parameters, :result

      def initialize(target, parameters, result)
        @target = target
        @parameters = parameters
        @result = result
      end

      def method = Guard.unwrap(VM::Reflect.own_method(target.owner, target.name))

      def initializer? = target.name == :initialize && !target.singleton?

      def binders = parameters.select(&:binder?).map(&:name)

      def result_binder = %w[r result outcome].find { |name| parameters.none? { _1.name == name } }

      def with_result(type) = Draft.new(target, parameters, type)

      # `pre` and `post` are lists of conditions. Each of `pre` goes on the last parameter that it names.
      def signature(pre = [], post = [])
        placed = pre.group_by { |condition| binders.reverse.find { |name| mentions?(condition, name) } }
        listed = parameters.map do |parameter|
          is_bound = parameter.binder? && (pre + post).any? { |condition| mentions?(condition, parameter.name) }
          spelt(parameter, (parameter.name if is_bound), placed.fetch(parameter.name, []))
        end
        is_bound = post.any? { |condition| mentions?(condition, result_binder) }
        "(#{listed.join(", ")}) -> #{refined(result.to_s, (result_binder if is_bound), post)}"
      end

      private

      def mentions?(condition, name) = condition.match?(/(?<![.@:\w])#{name}\b/)

      def spelt(parameter, binder, conditions)
        type = parameter.type
        operand = refined(type.members.size > 1 && parameter.kind != :req ? "(#{type})" : type.to_s, binder, conditions)
        prefix = { req: "", opt: "?", rest: "*", keyreq: "#{parameter.name}: ", key: "#{parameter.name}: ?", keyrest: "**" }
        "#{prefix.fetch(parameter.kind)}#{operand}"
      end

      def refined(type, binder, conditions)
        grouped = conditions.map { |condition| conditions.size > 1 && condition.match?(/ \|\| | \? /) ? "(#{condition})" : condition }
        [type, *binder, *("{ #{grouped.join(" && ")} }" if conditions.any?)].join(" ")
      end
    end
  end
end
