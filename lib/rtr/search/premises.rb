# frozen_string_literal: true

module RTR
  class Search
    # Inputs at the edges of the premises that a proof may take. It must either list a premise or hold without it.
    class Premises
      # `edge` makes a value that breaks it from one that `about` matches.
      Premise = Struct.new(:code, :about, :edge)
      UNFROZEN = ->(value) { !(Module === value || Proc === value || VM::Reflect.frozen?(value)) }
      MACHINE_WORD = Premise.new("machine-word", Integer, ->(_) { 2**64 })
      NOT_FROZEN = Premise.new("not-frozen", UNFROZEN, :freeze.to_proc)
      VALID_TEXT = Premise.new("valid-utf8", String, ->(text) { text << "\xFF" })
      NO_DEFAULT = Premise.new("no-default", Hash, ->(hash) { hash.tap { hash.default = :default } })
      BOTH_ENDS = Premise.new("both-ends", Range, ->(range) { ..range.end })
      BY_EQUALITY = "not-by-identity"
      ALL = [NOT_FROZEN, VALID_TEXT, NO_DEFAULT, BOTH_ENDS, MACHINE_WORD].freeze
      # A method that takes this many seconds for PROBE would never end for a number beyond a machine word.
      PROBE = Premise.new(nil, Integer, ->(_) { 200_003 })
      SLOW = 0.0005
      private_constant :Premise, :UNFROZEN, :MACHINE_WORD, :NOT_FROZEN, :VALID_TEXT, :NO_DEFAULT, :BOTH_ENDS,
                       :BY_EQUALITY, :ALL, :PROBE, :SLOW

      class << self
        # The codes of those that the calls which made the input have broken. Many are frozen, to no harm.
        def broken(input, violation)
          codes = Runner.attempt { input.objects.flat_map { |object| broken_by(object) } }.to_a
          violation.exception == "FrozenError" ? codes | [NOT_FROZEN.code] : codes.uniq
        end

        private

        def broken_by(object)
          case object
          when String then object.encoding == Encoding::UTF_8 && object.valid_encoding? ? [] : [VALID_TEXT.code]
          when Range then object.begin.nil? || object.end.nil? ? [BOTH_ENDS.code] : []
          when Hash then broken_by_table(object)
          else []
          end
        end

        def broken_by_table(hash)
          [*(NO_DEFAULT.code if hash.default_proc || !hash.default.nil?), *(BY_EQUALITY if hash.compare_by_identity?)]
        end
      end

      def initialize(campaign)
        @inputs = campaign.corpus.last(2)
        @runner = campaign.runner
        @loops = campaign.reach.listings.any?(&:loops?)
      end

      # Those that are not listed, although an input that works fails once it breaks them.
      def unlisted(listed) = ALL.select { |premise| !listed.include?(premise.code) && needed?(premise) }.map(&:code)

      private

      def needed?(premise)
        inputs = premise.equal?(MACHINE_WORD) ? @inputs.last(1).select { |input| quick?(input) } : @inputs
        inputs.any? { |input| at_edge(input, premise)&.then { |unusual| @runner.call(unusual).violation } }
      end

      def quick?(input)
        probe = at_edge(input, PROBE) unless @loops
        started = VM::Clock.cpu_seconds
        probe && @runner.call(probe).status != :exhausted && VM::Clock.cpu_seconds - started < SLOW
      end

      # Nil if the premise is about none of its receiver and arguments.
      def at_edge(input, premise)
        parts = input.message.children.each_with_index.map { |part, index| [part, [1, index]] } << [input.receiver, [0]]
        parts.select! { |part, _| Runner.attempt { premise.about === part.value } }
        return if parts.empty?

        parts.inject(input) { |all, (part, path)| all.replace(path, Opaque.new("") { premise.edge.call(part.value) }) }
      end
    end
  end
end
