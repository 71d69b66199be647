# frozen_string_literal: true

module RTR
  module Check
    # Collects the Ruby tests that one branch of an inline guard, or a Shortcut, makes.
    # Types call back here to write theirs.
    class Conditions
      # Comparisons and sums of Integers, which cannot raise.
      ARITHMETIC = /\A(?:[\d_\s()+-]|\*(?!\*)|[=!]=|[<>](?![<>])=?(?!>)|&&|\|\|)*\z/
      CONSTANT = /(?<![:\w.@$])(?=[A-Z])/
      private_constant :ARITHMETIC, :CONSTANT

      # The variable that holds each binder's value, or nil if its argument is omitted.
      attr_reader :binders

      # No binder may be given one of the `taken` names. The aliases that are written out are added to `aliases`.
      def initialize(taken, aliases)
        @aliases = aliases
        @open_aliases = []
        @taken = taken
        @binders = {}
        @may_raise = @writing = @calls_program = false
      end

      def may_raise? = @may_raise

      def instance(path, target, variable)
        @may_raise = true unless VM::Reflect.core?(target)
        "#{"::" unless @open_aliases.empty? || path.start_with?("::")}#{path} === #{variable}"
      end

      # The test that the caller is proved. It raises outside the main Ractor.
      def proved_caller(name)
        @may_raise = true
        "::RTR::Native.proved_caller?(#{name.inspect}, 1) { |__ticket| ::RTR::Check::Callers.renew(__ticket) }"
      end

      # An alias's constants are read from the top level. Nil for one that contains itself.
      def in_alias(name)
        return if @open_aliases.include?(name)

        @aliases << name
        @open_aliases << name
        yield.tap { @open_aliases.pop }
      end

      def elements(type, array)
        @may_raise = true
        element = :"__in_#{array.name.tr("@", "_")}"
        outermost do
          type.inline(element, self)&.then { "::RTR::Check::Named::ALL.bind_call(#{array}) { |#{element}| #{_1} }" }
        end
      end

      # Nil if the refinement would not mean the same in the guard. `klass` is the value's, if that is known.
      def refinement(refinement, variable, klass)
        ruby = refinement.portable? && source(refinement)
        return unless ruby

        own = /\b#{Regexp.union(refinement.own.map(&:name))}\b/
        arithmetic = Integer.equal?(klass) && ruby.gsub(own, "0").match?(ARITHMETIC)
        return "(#{ruby.gsub(own, variable.name)})" if arithmetic

        @may_raise = true
        outermost do
          @calls_program = true if refinement.calls_program? || (klass && !VM::Reflect.core?(klass))
          assignments(refinement, variable)&.then { |text| "(#{text}(#{ruby}))" }
        end
      end

      private

      # A test that calls the program may come back to this guard, and must then leave the call to the Gate.
      def outermost
        return yield if @writing

        @writing = true
        test = yield
        test = "::RTR::Check.unless_nested { #{test} }" if test && @calls_program
        @writing = @calls_program = false
        test
      end

      # Only in plain arithmetic is a capital sure to begin a constant.
      def source(refinement)
        ruby = refinement.ruby
        return ruby if @open_aliases.empty? || !ruby.match?(CONSTANT)

        ruby.gsub(CONSTANT, "::") if refinement.plain? && !ruby.match?(%r{[?%/]})
      end

      def assignments(refinement, variable)
        values = binders.slice(*refinement.outer).merge(refinement.own.to_h { |name| [name, variable] })
        values.select! { |name, value| name != value && refinement.ruby.match?(/\b#{name}\b/) }
        return if values.keys.intersect?(@taken)

        values.map { |name, value| "#{name} = #{value || "nil"}; " }.join
      end
    end
  end
end
