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
      CLASS_TEST = /([:[:word:]]+) === ([[:word:]]+)/
      private_constant :MOST_OPTIONALS, :RESULT, :CLASS_TEST

      # The names of those that the body has written out.
      attr_reader :aliases

      def initialize(guard, terms, route, stamped:)
        @guard = guard
        @terms = terms
        @shape = guard.shape
        @route = route
        @aliases = []
        @stamped = stamped
      end

      # Nil if the checks are not of a kind that can be written out.
      def body
        return if !simple_terms? || !simple_signature? || @guard.minds_its_name?

        branches = cases.map { |given| branch(given) }
        "#{branches.join("; ")}; #{@shape.through_gate(@guard.hidden)}" if branches.all?
      end

      def switch
        Switch.new(@terms.contracts.first.annotation.scope.nesting, @terms.owner, switched_class, stamped: @stamped)
      end

      private

      def signature = @terms.signature(@terms.contracts.first)

      def owed?(claim) = !@route.spared.include?(claim)

      def simple_terms?
        return false if @terms.contracts.size != 1 || @terms.predicate?
        return false if (owed?(:posts) && !@terms.posts.empty?) || (owed?(:raises) && @terms.contracts.first.raises)

        !state_tests.nil?
      end

      def state_tests = @state_tests ||= owed?(:state) ? StateTests.new(@terms, @shape, aliases).all : []

      def state_tests_on_entry = @terms.initializer? ? [] : state_tests

      def simple_signature?
        return false if signature.higher_order? || signature.rest? || signature.keyword_rest?

        simple_shape? && (signature.keywords - @shape.names(:keyreq, :key)).empty?
      end

      def simple_shape?
        !@shape.has?(:rest, :keyrest) && @shape.names(:opt, :key).size <= MOST_OPTIONALS &&
          !@shape.names(:keyreq, :key).intersect?(Shape::RESERVED)
      end

      # The class that every call's first argument must have, if there is one.
      def first_class
        first = signature.parameters.first
        first.type.main_class if first&.kind == :required
      end

      def switched_class = first_class&.then { |klass| klass if !@stamped && VM::Reflect.core?(klass) }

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
        conditions = Check::Conditions.new(@shape.parameters.map(&:name), aliases)
        arguments = ArgumentTests.new(@terms, variables(given), conditions)
        tests = @route.trusted ? arguments.trusting_proved_callers : arguments.for_anyone
        return unless tests

        condition = entry_condition([*preconditions, *presence(given)], tests + state_tests_on_entry, conditions)
        return "return #{call(given)} if #{condition}" if !owed?(:result) && state_tests.empty?

        result_test(conditions)&.then { |test| "if #{condition} then #{RESULT} = #{call(given)}; return #{test}; end" }
      end

      # Reading the cell raises in another Ractor.
      def entry_condition(before, tests, conditions)
        return attempt([cell, *before, *tests].join(" && ")) unless switched_class || (@stamped && first_class)

        first = tests.first.sub(CLASS_TEST, @stamped ? 'RTR_CELL.admits?(\1, \2)' : 'RTR_CLASS === \2')
        all = [*before, first, *tests.drop(1)].join(" && ")
        @stamped || conditions.may_raise? || state_tests.any? ? attempt(all) : all
      end

      def attempt(test) = "(begin; #{test}; rescue ::StandardError; false; end)"

      def cell = @stamped ? "RTR_CELL.current?" : "RTR_CELL[0]"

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
        return "@#{@guard.original.original_name}" if @guard.reader?

        keywords = (given - positional(given)).map { |name| "#{name}: #{name}" }
        arguments = [*positional(given), *keywords, *@shape.names(:block).map { "&#{_1}" }]
        "#{@route.ticket&.name || @guard.hidden}(#{arguments.join(", ")})"
      end

      # The state comes first, since a refinement may call a method that would object to a bad one.
      def result_test(conditions)
        test = if owed?(:result)
                 signature.result.inline(@terms.initializer? ? :self : RESULT, conditions)
               else
                 "true"
               end
        binders = conditions.binders.map { |binder, variable| "#{binder}: #{variable || "nil"}" }.join(", ")
        refusal = "RTR_GUARDS.refuse(:#{@guard.hidden}, self, { #{binders} }, #{RESULT})"
        test && "#{attempt([*state_tests, test].join(" && "))} ? #{RESULT} : #{refusal}"
      end
    end
  end
end
