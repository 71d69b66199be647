# frozen_string_literal: true

module RTR
  class World
    # The questions that one verification asked, a digest of each answer, and the changes that could alter one.
    #
    # It holds ids and no classes.
    class Log
      KEPT = %i[subject class descendants representatives method names_like writers users alias].freeze
      CONSTANTS = %w[constant member defined].freeze
      private_constant :KEPT, :CONSTANTS

      # Both are as they were before the first question.
      attr_reader :clock, :constant_count
      attr_reader :settings

      def initialize
        @clock = VM::Dependents.clock
        @constant_count = Proof.constant_count if Proof::COUNTS_CONSTANTS
        @answers = {}
        @constants = {}
        @changes = {}
        @settings = Settings.new
        @movable_constants = @awaits_autoload = @unenforced = false
      end

      # It differs between two logs if any change was heard between their starts.
      def epoch = [clock, constant_count]

      def record(question, arguments, answer)
        if KEPT.include?(question)
          @answers[[question, arguments]] ||= answer.hash
        elsif question == :lookup && declaration?(arguments.first)
          @constants[[question, arguments]] ||= answer.hash
        else
          settings.record(question, arguments, answer)
        end
      end

      def depend(kind, key) = (@changes[kind] ||= {})[key] = true

      def subscribe(proof)
        @changes.each { |kind, keys| keys.each_key { |key| VM::Dependents.subscribe(proof, kind, key) } }
      end

      # A constant that is not one of Ruby's own was used.
      def movable_constants! = @movable_constants = true

      def movable_constants? = @movable_constants

      # A constant was left for the program to load.
      def awaits_autoload! = @awaits_autoload = true
      def awaits_autoload? = @awaits_autoload

      # A ghost method was used, and no check enforces what it stands for.
      def unenforced! = @unenforced = true

      def unenforced? = @unenforced

      # The class id and the name of each method that was looked up.
      def calls = @answers.filter_map { |(question, (id, name)), _| [id, name.to_sym] if question == :method }

      def still_true?(world) = same?(@answers, world) && constants_still_true?(world)

      def constants_still_true?(world) = same?(@constants, world)

      private

      # An adapter declares the type of a ghost field, whose name has no sigil.
      def declaration?(lookup)
        CONSTANTS.include?(lookup[:kind]) || (lookup[:kind] == "field_type" && !lookup[:name].start_with?("@"))
      end

      def same?(answers, world)
        answers.all? { |(question, arguments), digest| world.answer(question, arguments).hash == digest }
      rescue VM::Ids::Gone
        false
      end
    end
  end
end
