# frozen_string_literal: true

module RTR
  # The size of an annotation with its aliases written out. Checks and proofs cost as much as that, and forty aliases
  # that each name the next one twice would come to a million megabytes. A recursive alias counts once on each path.
  class Expansion
    MOST_BYTES = 256 << 10
    MOST_LEVELS = 32

    # Why the annotation is too large, or nil.
    def self.problem(annotation) = new.problem(annotation.text, [])

    def initialize
      @bytes = 0
    end

    def problem(text, outer)
      return "aliases are nested more than #{MOST_LEVELS} deep" if outer.size > MOST_LEVELS
      if (@bytes += text.bytesize) > MOST_BYTES
        return "it is longer than #{MOST_BYTES} bytes with its aliases written out"
      end

      (aliases_in(text) - outer).each do |name|
        found = problem(Registry.aliases.fetch(name).text, [*outer, name])
        return found if found
      end
      nil
    end

    private

    def aliases_in(text)
      text.dup.force_encoding(Encoding::UTF_8).scrub.scan(/%[[:word:]]+/).select { Registry.aliases.key?(_1) }
    end
  end
end
