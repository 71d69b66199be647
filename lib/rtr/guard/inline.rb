# frozen_string_literal: true

module RTR
  class Guard
    # Writes the body of a guard whose checks are plain Ruby, so that a good call allocates nothing:
    #
    #   return __rtr_1(x) if RTR_CLASS === x && (x < 60); RTR_GUARDS.enter(...)
    #
    # It only ever accepts. Any other call goes on to the Gate, which checks it again and says what is wrong.
    class Inline
      # Each optional argument doubles the cases to write.
      MOST_OPTIONALS = 3
      RESULT = :__result
      private_constant :MOST_OPTIONALS, :RESULT

      def initialize(guard, terms, proved:, stamped:)
        @guard = guard
        @terms = terms
        @shape = guard.shape
        @proved = proved
        @stamped = stamped
      end

      # Nil if the checks are not of a kind that can be written out.
      def body
        return if !simple_terms? || !simple_signature? || @guard.minds_its_name?

        branches = cases.map { |given| branch(given) }
        "#{branches.join("; ")}; #{@shape.through_gate(@guard.hidden)}" if branches.all?
      end

      def switch = Switch.new(@terms.contracts.first.annotation.scope.nesting, @terms.owner, first_class)

      private

      def signature = @terms.signature(@terms.contracts.first)

      def simple_terms?
        return false unless @terms.contracts.size == 1 && @terms.pres.empty? && !@terms.predicate?

        @proved || (@terms.posts.empty? && !@terms.contracts.first.raises && state_tests)
      end

      def state_tests = @state_tests ||= @proved ? [] : StateTests.new(@terms, @shape).all

      def simple_signature?
        return false if signature.block || signature.result.behavioural? || signature.rest? || signature.keyword_rest?

        simple_shape? && (signature.keywords - @shape.names(:keyreq, :key)).empty?
      end

      def simple_shape?
        !@shape.has?(:rest, :keyrest) && @shape.names(:opt, :key).size <= MOST_OPTIONALS &&
          !@shape.names(:keyreq, :key).intersect?(Shape::RESERVED)
      end

      # The core class that every call's first argument must have, if there is one.
      def first_class
        first = signature.parameters.first
        first.type.core_class if first&.kind == :required && !@stamped
      end

      # Each set of the method's parameters that a call fitting the signature may give.
      def cases
        optional = @shape.names(:opt)
        keywords = @shape.names(:key)
        keyword_sets = (0..keywords.size).flat_map { |size| keywords.combination(size).to_a }
        all = (0..optional.size).map { |size| optional.first(size) }.product(keyword_sets).map(&:flatten)
        all.map { |given| @shape.names(:req, :keyreq) + given }.select { |given| fits?(given) }
      end

      def positional(given) = @shape.names(:req, :opt) & given

      def fits?(given)
        named = given - positional(given)
        signature.takes?(positional(given).size) && (signature.required_keywords - named).empty? &&
          (named - signature.keywords).empty?
      end

      def branch(given)
        conditions = Conditions.new(@shape)
        tests = argument_tests(given, conditions)
        return unless tests.all?

        condition = entry_condition(given, tests + state_tests, conditions)
        return "return #{call(given)} if #{condition}" if @proved

        result_test(conditions)&.then { |test| "if #{condition} then #{RESULT} = #{call(given)}; return #{test}; end" }
      end

      # Reading the cell raises in another Ractor.
      def entry_condition(given, tests, conditions)
        before = [*preconditions, *presence(given)]
        return attempt([cell, *before, *tests].join(" && ")) unless first_class

        all = [*before, *tests.first.sub(/[:\w]+ ===/, "RTR_CLASS ==="), *tests.drop(1)].join(" && ")
        conditions.may_raise? || state_tests.any? ? attempt(all) : all
      end

      def attempt(test) = "(begin; #{test}; rescue ::StandardError; false; end)"

      def cell = @stamped ? "RTR_CELL[0] == ::RubyVM.stat(:global_constant_state)" : "RTR_CELL[0]"

      def preconditions
        [("!defined?(yield)" unless @shape.has?(:block) || ignores_block?),
         ("RTR_OWNER === self" unless Class === @terms.owner)].compact
      end

      def ignores_block?
        return false unless @guard.own?
        return true if %i[reader writer].include?(Native.method_kind(@guard.original))

        VM::Bytecode.of(@guard.original)&.may_use_block? == false
      end

      def presence(given)
        @shape.names(:opt, :key).map { |name| "#{Shape::OMITTED} #{given.include?(name) ? "!=" : "=="} #{name}" }
      end

      def argument_tests(given, conditions)
        signature.parameters.zip(variables(given)).map do |parameter, variable|
          test = variable ? parameter.type.inline(variable, conditions) : "true"
          parameter.binders.each { |binder| conditions.binders[binder] = variable }
          test
        end - ["true"]
      end

      # For each parameter of the signature, the method's parameter that holds its argument, if it is given.
      def variables(given)
        names = positional(given)
        spare = names.size - signature.required
        signature.parameters.map do |parameter|
          next given.find { |name| name == parameter.keyword } if parameter.keyword

          names.shift if parameter.kind == :required || (spare -= 1) >= 0
        end
      end

      def call(given)
        keywords = (given - positional(given)).map { |name| "#{name}: #{name}" }
        "#{@guard.hidden}(#{[*positional(given), *keywords, *@shape.names(:block).map { "&#{_1}" }].join(", ")})"
      end

      def result_test(conditions)
        test = signature.result.inline(RESULT, conditions) unless @terms.initializer?
        binders = conditions.binders.map { |binder, variable| "#{binder}: #{variable || "nil"}" }.join(", ")
        refusal = "RTR_GUARDS.refuse(:#{@guard.hidden}, self, { #{binders} }, #{RESULT})"
        test && "#{attempt([test, *state_tests].join(" && "))} ? #{RESULT} : #{refusal}"
      end
    end
  end
end
