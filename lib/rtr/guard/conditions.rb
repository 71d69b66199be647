# frozen_string_literal: true

module RTR
  class Guard
    # Collects the Ruby tests that one branch of an inline guard makes. Types call back here to write theirs.
    class Conditions
      # Comparisons and sums of Integers, which cannot raise.
      ARITHMETIC = /\A(?:[\d_\s()+-]|\*(?!\*)|[=!]=|[<>](?![<>])=?(?!>)|&&|\|\|)*\z/
      private_constant :ARITHMETIC

      # The variable that holds each binder's value, or nil if its argument is omitted.
      attr_reader :binders

      def initialize(shape)
        @shape = shape
        @binders = {}
        @may_raise = false
      end

      def may_raise? = @may_raise

      def instance(path, target, variable)
        @may_raise = true unless VM::Reflect.core?(target)
        "#{path} === #{variable}"
      end

      def elements(type, array)
        @may_raise = true
        element = :"__in_#{array.name.tr("@", "_")}"
        test = type.inline(element, self)
        test && "::RTR::Check::Named::ALL.bind_call(#{array}) { |#{element}| #{test} }"
      end

      # Nil if the refinement would not mean the same in the guard.
      def refinement(refinement, variable, integer:)
        return unless refinement.portable?

        own = /\b#{Regexp.union(refinement.own.map(&:name))}\b/
        arithmetic = integer && refinement.ruby.gsub(own, "0").match?(ARITHMETIC)
        return "(#{refinement.ruby.gsub(own, variable.name)})" if arithmetic

        @may_raise = true
        assignments(refinement, variable)&.then { |text| "(#{text}(#{refinement.ruby}))" }
      end

      private

      def assignments(refinement, variable)
        values = binders.slice(*refinement.outer).merge(refinement.own.to_h { |name| [name, variable] })
        values.select! { |name, value| name != value && refinement.ruby.match?(/\b#{name}\b/) }
        return if values.keys.intersect?(@shape.parameters.map(&:name))

        values.map { |name, value| "#{name} = #{value || "nil"}; " }.join
      end
    end
  end
end
