# frozen_string_literal: true

module RTR
  class Guard
    # Writes the body of a guard whose checks are plain Ruby, so that a good call allocates nothing:
    #
    #   if RTR_CLASS === x && (x < 60) then return __rtr_1(x) end; x = RTR_GUARDS.enter(...)
    #
    # It only ever accepts. Any other call goes on to the Gate, which checks it again and says what is wrong.
    class Inline
      # Each optional argument doubles the cases to write.
      MOST_OPTIONALS = 3
      CLASS_TEST = /([:[:word:]]+) === ([[:word:]]+)/
      private_constant :MOST_OPTIONALS, :CLASS_TEST

      def self.attempt(test) = "(begin; #{test}; rescue ::StandardError; false; end)"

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
        return if @terms.contracts.size != 1 || @terms.predicate? || !simple_signature? || @guard.minds_its_name?

        branches = cases.flat_map { |given| branches(given) }
        "#{branches.join("; ")}; #{@shape.through_gate(@guard.hidden)}" unless branches.empty?
      end

      def switch = Switch.new(@terms, switched_class, @route.settings, stamped: @stamped)

      private

      def signature = @terms.signature(@terms.contracts.first)
      def exit_tests(spared) = (@exit_tests ||= {})[spared] ||= ExitTests.new(@guard, @terms, spared, aliases)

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

      def branches(given)
        for_anyone = branch(given, exit_tests(@route.spared), &:for_anyone)
        is_cheap = for_anyone && !@route.trusted && exit_tests(@route.spared).cheap?
        return [*for_anyone] if is_cheap || !@route.favours_proved_callers?

        [*branch(given, exit_tests(@route.shown)) { |tests| tests.for_proved_callers(@route.trusted) }, *for_anyone]
      end

      # The block is given the ArgumentTests, and picks from them.
      def branch(given, exits)
        conditions = Check::Conditions.new(@shape.parameters.map(&:name), aliases)
        tests = yield ArgumentTests.new(@terms, variables(given), conditions) if exits.writable?
        return unless tests

        fallible = conditions.may_raise? || exits.on_entry.any? || @route.settings
        condition = entry_condition([*preconditions, *presence(given)], tests + exits.on_entry, fallible)
        exits.around(call(given), given, conditions)&.then { |statements| "if #{condition} then #{statements} end" }
      end

      # Reading the cell raises in another Ractor.
      def entry_condition(before, tests, fallible)
        return Inline.attempt([cell, *before, *tests].join(" && ")) unless switched_class || (@stamped && first_class)

        first = tests.first.sub(CLASS_TEST, @stamped ? 'RTR_CELL.admits?(\1, \2)' : 'RTR_CLASS === \2')
        all = [*before, first, *tests.drop(1)].join(" && ")
        @stamped || fallible ? Inline.attempt(all) : all
      end

      def cell = @stamped ? "RTR_CELL.current?" : "RTR_CELL[0]"

      def preconditions
        [("!defined?(yield)" unless @shape.has?(:block) || ignores_block?),
         ("RTR_OWNER === self" unless Class === @terms.owner), ("RTR_SETTINGS.steady?" if @route.settings)].compact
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
    end
  end
end
