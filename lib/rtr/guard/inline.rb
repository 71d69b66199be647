# frozen_string_literal: true

module RTR
  class Guard
    # Writes the body of a guard whose checks are plain Ruby, so that a good call allocates nothing:
    #
    #   return __rtr_1(x) if (RTR_CELL[0] && Integer === x && (x < 60) rescue false); RTR_GUARDS.enter(...)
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
        return unless simple_terms? && simple_signature?

        branches = cases.map { |given| branch(given) }
        "#{branches.join("; ")}; #{@shape.through_gate(@guard.hidden)}" if branches.all?
      end

      # Called by a type, for the test of its refinement.
      def refinement(refinement, variable)
        return unless refinement.portable?

        values = refinement.outer.to_h { |name| [name, @binders[name]] }.merge(refinement.own.to_h { [_1, variable] })
        values = values.reject { |name, value| name == value }
        return if values.any? { |name, _| @shape.parameters.any? { |parameter| parameter.name == name } }

        used = values.select { |name, _| refinement.ruby.include?(name.name) }
        "(#{used.map { |name, value| "#{name} = #{name} = #{value || "nil"}; " }.join}(#{refinement.ruby}))"
      end

      private

      def signature = @terms.signature(@terms.contracts.first)

      def simple_terms?
        return false unless @terms.contracts.size == 1 && @terms.pres.empty? && !@terms.predicate?

        @proved || (@terms.posts.empty? && !@terms.contracts.first.raises && !Check::State.possible_in?(@terms.owner))
      end

      def simple_signature?
        return false if signature.block || signature.result.behavioural? || signature.rest? || signature.keyword_rest?
        return false if @shape.any?(:rest, :keyrest) || @shape.names(:opt, :key).size > MOST_OPTIONALS

        keywords = @shape.names(:keyreq, :key)
        (signature.keywords - keywords).empty? && keywords.none? { |name| reserved?(name) }
      end

      def reserved?(name)
        RubyVM::InstructionSequence.compile("->(#{name}) {}").nil?
      rescue SyntaxError
        true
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
        required = signature.parameters.filter_map { |parameter| parameter.keyword if parameter.kind == :keyword }
        signature.takes?(positional(given).size) && (required - named).empty? && (named - signature.keywords).empty?
      end

      def branch(given)
        @binders = {}
        tests = argument_tests(given)
        return unless tests.all?

        condition = attempt([cell, *preconditions, *presence(given), *tests])
        return "return #{call(given)} if #{condition}" if @proved

        result_test&.then { |test| "if #{condition} then #{RESULT} = #{call(given)}; return #{test}; end" }
      end

      def attempt(tests) = "(begin; #{tests.join(" && ")}; rescue ::StandardError; false; end)"

      def cell = @stamped ? "RTR_CELL[0] == ::RubyVM.stat(:global_constant_state)" : "RTR_CELL[0]"

      def preconditions
        bytecode = VM::Bytecode.of(@guard.original) if @guard.own?
        accessor = @guard.own? && %i[reader writer].include?(Native.method_kind(@guard.original))
        ignores_block = accessor || (bytecode && !bytecode.may_use_block?)
        [("!defined?(yield)" unless ignores_block || @shape.any?(:block)),
         ("RTR_OWNER === self" unless Class === @terms.owner)].compact
      end

      def presence(given)
        @shape.names(:opt, :key).map { |name| "#{Shape::OMITTED} #{given.include?(name) ? "!=" : "=="} #{name}" }
      end

      def argument_tests(given)
        variables = positional(given)
        spare = variables.size - signature.required
        signature.parameters.map do |parameter|
          present = parameter.keyword ? given.include?(parameter.keyword) : parameter.kind == :required || (spare -= 1) >= 0
          variable = parameter.keyword || variables.shift if present
          test = present ? parameter.type.inline(variable, self) : "true"
          parameter.binders.each { |binder| @binders[binder] = variable }
          test
        end - ["true"]
      end

      def call(given)
        keywords = (given - positional(given)).map { |name| "#{name}: #{name}" }
        "#{@guard.hidden}(#{[*positional(given), *keywords, *@shape.names(:block).map { "&#{_1}" }].join(", ")})"
      end

      def result_test
        test = signature.result.inline(RESULT, self) unless @terms.initializer?
        binders = @binders.map { |binder, variable| "#{binder}: #{variable || "nil"}" }.join(", ")
        test && "#{attempt([test])} ? #{RESULT} : RTR_GUARDS.refuse(:#{@guard.hidden}, self, { #{binders} }, #{RESULT})"
      end
    end
  end
end
