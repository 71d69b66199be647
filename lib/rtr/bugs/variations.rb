# frozen_string_literal: true

module RTR
  module Bugs
    # Makes scripts that are a little unlike one that works, from the kinds of value that callers give.
    class Variations
      MOST_OF_A_CLASS = 60
      LONGEST_CHAIN = 40
      private_constant :MOST_OF_A_CLASS, :LONGEST_CHAIN

      def initialize(dice, project, texts)
        @dice = dice
        @project = project
        @messages = {}.compare_by_identity
        @queries = {}.compare_by_identity
        @texts = texts
      end

      # Takes a script of the tests', and the class of its receiver.
      def learn(script, holder)
        known = (@messages[holder] ||= {})
        list = (known[script.message.name] ||= [])
        list << script.message if list.size < MOST_OF_A_CLASS
        script.texts.each { |text, _| @texts.learn(text) }
        script.sites.each { |part, _| part.slot.note(part.part) if Script::Argument === part }
      end

      # Each question that can be put to its receiver or its result with no argument.
      def questions(script, (holder, result))
        [[script.receiver, holder], [script.bare, result]].flat_map do |object, klass|
          queries(klass).map { |message| -> { Script::Send.new(object, message, script.rows) } }
        end
      end

      def vary(script, (holder, result))
        @dice.next_input
        return changed(script) if Request.in(script)

        script.scalars.first(12).each { |part, _| @dice.note(part.datum.class, part.datum) }
        continued(script, holder, result) || changed(script)
      end

      private

      def continued(script, holder, result)
        case @dice.below(10)
        when 0 then another_call(script.receiver, holder, script.rows)
        when 1 then another_call(script.bare, result, script.rows)
        when 2 then changed(script).then { |other| another_call(other.bare, result, other.rows) }
        when 3 then another_call(Script::After.new(script.bare.children), holder, script.rows) if script.object?
        end
      end

      def another_call(object, klass, rows)
        return if klass.nil? || object.sites.size > LONGEST_CHAIN

        seen = @dice.pick(@messages.fetch(klass, {}).values)
        message = seen && @dice.chance?(0.7) ? @dice.pick(seen) : @dice.pick(queries(klass))
        Script::Send.new(object, message, rows) if message
      end

      def queries(klass)
        @queries[klass] ||= (klass ? @project.queries(klass) : []).map { |name| Search::Message.new(name, []) }
      end

      def changed(script) = script.vary(@dice, @dice.pick([1, 1, 1, 2, 3])) { |part| near(part) }

      def near(part)
        return part.near(@dice) unless Search::Scalar === part
        return Search::Scalars.draw(part.datum.class, @dice) if @dice.chance?(0.15)

        is_text = String === part.datum && (part.datum.size > 100 || @dice.chance?(0.6))
        is_text ? Search::Scalars.literal(@texts.near(part.datum)) : part.near(@dice)
      end
    end
  end
end
