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
      MARKS = { opt: "?", rest: "*", key: "?", keyrest: "**" }.freeze
      private_constant :KINDS, :MARKS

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
          lists = function.values_at(:required, :optional, :rest, :trailing).tap { _1[2] = [_1[2]].compact }
          typed = %i[req opt rest req].zip(lists).flat_map { |kind, trees| [kind].product(trees) }
          typed.zip(function[:names]).map { |(kind, tree), name| Parameter.new(kind, name, PlainType.new(tree)) }
        end

        def keywords(function)
          named = function[:keywords].map { |key| [key[:is_required] ? :keyreq : :key, *key.values_at(:name, :ty)] }
          named << [:keyrest, nil, function[:keyword_rest]] if function[:keyword_rest]
          named.map { |kind, name, tree| Parameter.new(kind, name, PlainType.new(tree)) }
        end
      end

      attr_reader :target, :parameters, :result

      def initialize(target, parameters, result)
        @target = target
        @parameters = parameters
        @result = result
      end

      def initializer? = target.name == :initialize && !target.singleton?

      def binders = parameters.select(&:binder?).map(&:name)

      def result_binder = %w[r result outcome].find { |name| parameters.none? { _1.name == name } }

      def with_result(type) = Draft.new(target, parameters, type)

      # `pre` and `post` are lists of conditions. Each of `pre` goes on the last parameter that it names.
      def signature(pre = [], post = [])
        placed = pre.group_by { |condition| binders.reverse.find { |name| mentions?(condition, name) } }
        listed = parameters.map do |parameter|
          spelt(parameter, (binder(parameter.name, pre + post) if parameter.binder?), placed.fetch(parameter.name, []))
        end
        "(#{listed.join(", ")}) -> #{refined(result.to_s, binder(result_binder, post), post)}"
      end

      private

      def binder(name, conditions) = (name if conditions.any? { |condition| mentions?(condition, name) })

      def mentions?(condition, name) = condition.match?(/(?<![.@:\w])#{name}\b/)

      def spelt(parameter, binder, conditions)
        type = parameter.type
        operand = refined(type.members.size > 1 && parameter.kind != :req ? "(#{type})" : type.to_s, binder, conditions)
        "#{"#{parameter.name}: " if %i[key keyreq].include?(parameter.kind)}#{MARKS[parameter.kind]}#{operand}"
      end

      def refined(type, binder, conditions)
        grouped = conditions.map { |text| conditions.size > 1 && text.match?(/ \|\| | \? /) ? "(#{text})" : text }
        [type, *binder, *("{ #{grouped.join(" && ")} }" if conditions.any?)].join(" ")
      end
    end
  end
end
