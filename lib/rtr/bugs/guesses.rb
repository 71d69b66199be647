# frozen_string_literal: true

module RTR
  module Bugs
    # Makes up calls that work, for methods that no test calls. It is for a sandbox.
    class Guesses
      DRAWS = 12
      MOST_KEPT = 4
      private_constant :DRAWS, :MOST_KEPT

      def initialize(project, owner)
        @project = project
        reach = Search::Reach.new(owner, 32)
        @generator = Search::Generator.new(Search::Dice.new(VM::Reflect.label(owner), reach.dictionary), reach)
        @generator.dice.size = Search::Dice::SMALL
        @messages = Search::Messages.new(@generator)
      end

      def scripts(target)
        host = @project.catalogue.host_of(target)
        drawn = Array.new(DRAWS) { Search::Runner.attempt { draw(host, target.name).tap(&:value) } }
        drawn.compact.uniq(&:line).first(MOST_KEPT)
      end

      private

      def draw(host, name)
        @generator.next_input
        return Script::Send.new(constant(host), @messages.maker(host, [], failed: false)) if name == :initialize

        receiver = VM::Reflect.singleton?(host) ? constant(VM::Reflect.home(host)) : @generator.objects.make(host, [])
        Script::Send.new(receiver, @messages.call(host, name, nil))
      end

      def constant(mod) = Search::Opaque.new(Replay::Names.of(mod) || Search::Runner.abandon) { mod }
    end
  end
end
