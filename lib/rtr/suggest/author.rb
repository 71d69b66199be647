# frozen_string_literal: true

module RTR
  module Suggest
    # Finds the best contract of one method that can be proved. It is only for a fork.
    class Author
      # What real runs suggest: the classes of the results, and pairs of preconditions and postconditions.
      Hints = Struct.new(:classes, :offers)
      MOST_TRIED = 6
      MOST_KEPT = 3
      LONGEST = 130
      SECONDS = 5
      private_constant :Hints, :MOST_TRIED, :MOST_KEPT, :LONGEST, :SECONDS

      # `samples` are the Observer's measures of its calls.
      def initialize(draft, samples)
        @draft = draft
        @samples = samples
        @code = Code.new(draft)
        @proofs = {}
      end

      # Its signature and its options. Nil if nothing worth saying is proved.
      def contract
        hints = study
        pre = hints.offers.map(&:first).find { |its| proof(open.signature(its)) } or return
        draft = widenings(hints.classes).find { |each| proof(each.signature(pre)) } or return
        signature = best(draft, pre, hints.offers.drop_while { |its, _| its != pre })
        [signature, options(proof(signature))] if telling?(signature)
      rescue Error
        nil
      end

      private

      def proof(signature) = @proofs.fetch(signature) { @proofs[signature] = Bench.proof(@draft.target, signature) }

      # It needs no run, so it serves where no receiver could be made.
      def restatement = @code.body && !@draft.initializer? ? ["#{@draft.result_binder} == #{whole.operand}"] : []

      def whole = Term.new(@code.body, [])

      # With no refinement, it must at least warn of a nil that the tests never saw.
      def telling?(signature)
        signature.include?(" { ") || (signature != @draft.signature && signature == may_be_nil.signature)
      end

      def may_be_nil = @draft.with_result(@draft.result.or_nil)

      def open = @draft.with_result(PlainType::ANY)

      def study
        subject = Bench.declare(@draft.target, open.signature)
        found = Sandbox.run(seconds: SECONDS, silence: 1) { hints(Table.new(subject, @draft, texts).rows) }.value
        found ? Hints.new(*found) : Hints.new([], [[[], []]])
      end

      def texts
        named = @draft.binders + @code.fields
        ["self"] | named | named.map { |name| "#{name}.size" } | @code.expressions | @code.conditions | @code.literals
      end

      def hints(rows)
        conditions = Preconditions.new(@draft, @code, @samples, rows)
        needed = conditions.needed
        returned = rows.select { |row| row.ending == :returned }
        classes = Preconditions.rows(returned, needed).map { VM::Reflect.class_of(_1.result) }.uniq
        offers = [needed, needed | conditions.natural].uniq.map do |pre|
          [pre.map(&:text), Postconditions.new(@draft, @code, Preconditions.rows(rows, pre)).texts]
        end
        [classes.select { Uses.nameable?(_1) }.map { VM::Reflect.label(_1) }, offers]
      end

      # The recorded type, and then wider ones: for what other runs gave, with no element types, and with nil.
      def widenings(classes)
        return [@draft] if @draft.initializer? || @draft.result == PlainType::ANY

        known = @draft.result.classes
        new = classes.reject { |name| known.any? { |klass| VM::ConstantPath.resolve(name) <= klass } }
        seen = PlainType.union([@draft.result, *new.first(4).map { |name| PlainType.of_class(name) }])
        types = [*([@draft.result] if new.empty?), seen, seen.erased, seen.erased.or_nil]
        types.uniq(&:to_s).map { |type| @draft.with_result(type) }
      end

      # A precondition that is not needed has to earn its place.
      def best(draft, needed, offers)
        tried = offers.uniq(&:last).map { |pre, posts| [pre, proved(draft, pre, posts.empty? ? restatement : posts)] }
        pre, posts = tried.max_by { |its, facts| [facts.size, -its.size] }
        (pre - needed).each { |spare| pre -= [spare] if proof(draft.signature(pre - [spare], posts)) }
        draft.signature(pre, posts)
      end

      def proved(draft, pre, posts)
        all = posts.first(MOST_KEPT)
        return all if all.sum(&:size) <= LONGEST && proof(draft.signature(pre, all))

        posts.first(MOST_TRIED).each_with_object([]) do |post, kept|
          has_room = kept.size < MOST_KEPT && (kept + [post]).sum(&:size) <= LONGEST
          kept << post if has_room && proof(draft.signature(pre, kept + [post]))
        end
      end

      # A call that fits no signature goes on. A check could fail a call that works where the proof assumes something,
      # or could call a test's stub once too often, so such a contract is only verified.
      def options(result)
        return ["checks: :none"] unless (result.assumptions - result.premises).empty? && @code.closed?

        @draft.target.body.parameters.empty? ? [] : ["others: :allow"]
      end
    end
  end
end
