# frozen_string_literal: true

module RTR
  module ActiveRecord
    module Runs
      # The names that a subject's code uses, by which a search knows the columns and associations that matter.
      class Mentions
        CHANGE = /\A(?:will_save_change_to_(\w+)\?|(\w+?)_(?:changed\?|was|change))\z/
        AFFIXES = /\A(?:saved_change_to|will_save_change_to)_|(?:_changed|_was|_before_last_save)?[?=!]?\z/
        MOST_METHODS = 28
        private_constant :CHANGE, :AFFIXES, :MOST_METHODS

        def initialize(reach)
          @reach = reach
          @met = {}
        end

        def include?(name) = read[:stems].include?(name)

        # The columns whose change the code asks about.
        def changes = read[:names].filter_map { |name| name.match(CHANGE)&.captures&.join }

        def grep(pattern) = read[:names].grep(pattern)

        # The short texts in the code, which a column may be compared with.
        def words = read[:words]

        # Brings within reach those of the module's methods that the code calls, and those that they call there.
        def meet(mod, rounds: 1)
          return if @met[mod]

          @met[mod] = true
          rounds.times { @reach.add(unread(mod).first((MOST_METHODS - @reach.listings.size).clamp(0..))) }
        end

        private

        def unread(mod)
          methods = read[:calls].filter_map { |name| VM::Reflect.find_method(mod, name) }.map { Guard.unwrap(_1) }
          methods.select { |method| program?(method.source_location&.first) }
                 .reject { |method| @reach.sequences.include?(RubyVM::InstructionSequence.of(method)) }
        end

        def program?(path) = Uses.program_path?(path) && !path.start_with?(*DIRECTORIES, ActiveSupport::DIRECTORY)

        def read
          @read = nil unless @size == (@size = @reach.listings.size)
          @read ||= index(@reach.sequences.zip(@reach.listings).filter_map { |iseq, it| it if program?(iseq.path) })
        end

        # A String may be SQL, so its words count too.
        def index(listings)
          calls = listings.flat_map(&:calls).compact.uniq
          texts = listings.flat_map(&:literals).flatten.select { Symbol === _1 || String === _1 }.map { _1.to_s.scrub }
          names = calls.map(&:name) | texts.flat_map { |text| text.scan(/[a-z_]\w+/) }
          { calls:, names:, stems: names.to_set { _1.gsub(AFFIXES, "") }, words: texts.grep(/\A[\w-]{1,30}\z/).uniq }
        end
      end
    end
  end
end
