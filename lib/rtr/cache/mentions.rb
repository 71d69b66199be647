# frozen_string_literal: true

module RTR
  class Cache
    # Asks about each name in a subject's signatures, even those that its proof had no need of.
    #
    # While the answers stay the same, the signatures stay well formed, and a hit need not parse them again.
    module Mentions
      PATH = /(?<![[:word:]])(?:::)?[[:upper:]][[:word:]]*(?:::[[:upper:]][[:word:]]*)*/
      ALIAS = /%[[:alpha:]_][[:word:]]*/
      private_constant :PATH, :ALIAS

      class << self
        def ask_about(world)
          world.subject.terms.contracts.map(&:annotation).each do |annotation|
            text = annotation.text.dup.force_encoding(Encoding::UTF_8)
            text.scan(ALIAS).uniq.each { |name| world.ask(:alias, [name]) }
            text.scan(PATH).uniq.each { |path| follow(path.split("::"), annotation.scope, world) }
          end
        end

        private

        def follow((first, *rest), scope, world)
          found = world.ask(:lookup, [{ kind: "constant", name: first, scope: scope.id }]) unless first.empty?
          rest.each do |name|
            within = found&.dig(:object, :id)
            break unless within ? Module === world.find(within) : first.empty?

            found = world.ask(:lookup, [{ kind: "member", name:, within: }])
          end
        end
      end
    end
  end
end
