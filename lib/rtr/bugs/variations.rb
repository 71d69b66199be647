# frozen_string_literal: true

module RTR
  module Bugs
    # Makes scripts that are a little unlike one that works, from the kinds of value that callers give.
    class Variations
      PLAIN = ["nil", "[]", "{}", '""', '"a"', "0", "1.5", "true", "[nil]", "[[]]"].freeze
      MOST_OF_A_CLASS = 60
      LONGEST_CHAIN = 40
      private_constant :PLAIN, :MOST_OF_A_CLASS, :LONGEST_CHAIN

      def initialize(dice, project)
        @dice = dice
        @project = project
        @messages = {}.compare_by_identity
        @queries = {}.compare_by_identity
        @texts = Texts.new(dice)
      end

      # Takes a script of the tests', and the class of its receiver.
      def learn(script, holder)
        known = (@messages[holder] ||= {})
        list = (known[script.message.name] ||= [])
        list << script.message if list.size < MOST_OF_A_CLASS
        texts_of(script).each { |part, _| @texts.learn(part.datum) }
        script.sites.each { |part, _| part.slot.note(part.part) if Script::Argument === part }
      end

      # The few that are worth trying on every script.
      def extremes(script, *numbers)
        return [] if Request.in(script)

        texts_of(script).max_by(2) { |part, _| part.datum.size }.flat_map do |part, path|
          @texts.extremes(part.datum, numbers).map { |text| -> { script.replace(path, Search::Scalars.literal(text)) } }
        end
      end

      # Those that are worth trying on one.
      def words(script)
        return [] if Request.in(script)

        _, path = texts_of(script).first
        path ? @texts.words.map { |word| -> { script.replace(path, Search::Scalars.literal(word)) } } : []
      end

      # Each edge of each of its values. These are procs that each give a script.
      def edges(script)
        return request_edges(script) if Request.in(script)

        sites = script.sites.select { |part, _| edges_of(part).any? }
        sites = sites.max_by(6) { |_, path| [path.first, -path.size] }
        sites.flat_map { |part, path| edges_of(part).map { |edge| -> { script.replace(path, edge) } } } +
          strangers(script)
      end

      # Each question that can be put to its receiver or its result with no argument.
      def questions(script, (holder, result))
        return [] if Request.in(script)

        [[script.receiver, holder], [script, result]].flat_map do |object, klass|
          queries(klass).map { |message| -> { Script::Send.new(object, message) } }
        end
      end

      def vary(script, (holder, result))
        @dice.next_input
        return changed(script) if Request.in(script)

        script.scalars.first(12).each { |part, _| @dice.note(part.datum.class, part.datum) }
        case @dice.below(10)
        when 0 then another_call(script.receiver, holder)
        when 1 then another_call(script, result)
        when 2 then another_call(changed(script), result)
        when 3 then another_call(Script::After.new([script.receiver, script.message]), holder) if script.object?
        end || changed(script)
      end

      private

      def texts_of(script) = script.scalars.select { |part, _| String === part.datum }

      def edges_of(part)
        case part
        when Search::Scalar then scalar_edges(part.datum).map { |datum| Search::Scalars.literal(datum) }
        when Request::Params then part.edges
        when Search::List then Script::Record === part ? part.edges : [0, 1].map { part.with(part.children.first(_1)) }
        when Script::Argument then part.slot.open? ? PLAIN.map { part.instead(Search::Opaque.compiled(_1)) } : []
        else []
        end
      end

      def scalar_edges(datum)
        case datum
        when String then Search::Scalars::Strings::EDGES + @texts.cuts(datum)
        when Integer then [0, 1, -1, 2, 100, 1000]
        when Float then [0.0, 1.0, -1.0, 0.001, 1e16]
        else []
        end
      end

      # A request costs too much for all the edges of its Strings.
      def request_edges(script)
        request = Request.in(script)
        script.sites.select { |part, _| Request::Params === part }.flat_map do |part, path|
          others = part.equal?(request.params) ? request.names_read : []
          part.edges(others).map { |edge| -> { script.replace(path, edge) } }
        end
      end

      

      def strangers(script)
        return [] unless %i[== eql?].include?(script.message.name) && script.message.positional.one?

        [-> { script.replace([1, 0], Search::Opaque.of(nil)) }]
      end

      def another_call(object, klass)
        return if klass.nil? || object.sites.size > LONGEST_CHAIN

        seen = @dice.pick(@messages.fetch(klass, {}).values)
        message = seen && @dice.chance?(0.7) ? @dice.pick(seen) : @dice.pick(queries(klass))
        Script::Send.new(object, message) if message
      end

      def queries(klass)
        @queries[klass] ||= @project.queries(klass).map { |name| Search::Message.new(name, []) }
      end

      def changed(script)
        chosen = Array.new(@dice.pick([1, 1, 1, 2, 3])) { @dice.pick(script.variable_sites) }.compact.uniq(&:last)
        # The deepest go first, so that the paths of the others still lead somewhere.
        chosen.sort_by { |_, path| [-path.size, path] }.inject(script) do |varied, (part, path)|
          varied.replace(path, near(part))
        end
      end

      def near(part)
        return part.near(@dice) unless Search::Scalar === part
        return Search::Scalars.draw(part.datum.class, @dice) if @dice.chance?(0.15)

        is_text = String === part.datum && (part.datum.size > 100 || @dice.chance?(0.6))
        is_text ? Search::Scalars.literal(@texts.near(part.datum)) : part.near(@dice)
      end
    end
  end
end
