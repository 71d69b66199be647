# frozen_string_literal: true

module RTR
  module Bugs
    # Makes scripts of the Observer's trees. It runs their literals, so it is only for a sandbox.
    class Seeds
      def initialize
        @slots = Hash.new { |slots, place| slots[place] = Slot.new }
        @leaves = {}
      end

      # There is none if the tree names what only the tests have.
      def scripts(tree) = [Search::Runner.attempt { build(tree, []) }].compact

      private

      def build((kind, *rest), place)
        case kind
        when :code then @leaves[rest.first] ||= leaf(rest.first)
        when :send, :after then calls(kind, *rest)
        when :hash then hash_of(rest, place)
        when :request then request(*rest)
        when :given, :local, :fixed, :choice then rows(kind, *rest)
        else collection(kind, rest, place)
        end
      end

      def rows(kind, first, *rest)
        case kind
        when :given then calls(:send, first, rest.last).given(Rows.new(rest.first.map { step(*_1) }))
        when :local then Rows::Local.new(first)
        when :fixed then Rows::Fixed.new(build(first, []))
        else Rows::Choice.new([first, *rest])
        end
      end

      def step(variable, tree) = Rows::Step.new(variable, build(tree, []))

      def calls(kind, receiver, *messages)
        parts = [build(receiver, []), *messages.map { |each| message(*each, receiver) }]
        kind == :send ? Script::Send.new(*parts) : Script::After.new(parts)
      end

      def request(verb, path, given, session, _action)
        Request.script(verb, path, params(given), build(session, []).ruby).tap { |script| Libraries.load(script.line) }
      end

      # A Symbol is most often one of a few that the method knows, so only another call's can take its place.
      def leaf(ruby)
        Libraries.load(ruby)
        opaque = Search::Opaque.compiled(ruby)
        value = opaque.value
        is_fixed = case value
                   when Symbol, Regexp then true
                   when String then !value.ascii_only? && !(value.encoding == Encoding::UTF_8 && value.valid_encoding?)
                   else !Search::Scalars.for(VM::Reflect.class_of(value))
                   end
        is_fixed ? opaque : Search::Scalars.literal(value)
      end

      def message(name, positional, keywords, has_block, receiver)
        place = [name, (receiver.last if %i[new create! update!].include?(name))]
        given = positional.each_with_index.map { |tree, index| argument(tree, [*place, index]) }
        named = keywords.to_h { |key, tree| [key, argument(tree, [*place, key])] }
        Search::Message.new(name, given, named, (Script::BLOCK if has_block))
      end

      def argument(tree, place) = Script::Argument.new(build(tree, place), @slots[place])

      def hash_of(pairs, place)
        return table(pairs, place) unless pairs.all? { |(kind, ruby), _| kind == :code && ruby.match?(/\A[:"]/) }

        fields = pairs.map { |(_, key), tree| Script::Field.of(key, argument(tree, [*place, key])) }
        Script::Record.new(fields, @slots[place])
      end

      def params((kind, *rest))
        case kind
        when :hash then Request::Params.new(rest.map { |(_, key), tree| Script::Field.of(key, params(tree)) })
        when :array then Search::List.new(rest.map { |tree| params(tree) })
        else build([kind, *rest], [])
        end
      end

      def table(pairs, place)
        Search::HashLiteral.new(pairs.map { |pair| Search::Pair.new(pair.map { build(_1, [*place, :*]) }) })
      end

      # Items of several classes, and the rows of a table, have their places.
      def collection(kind, trees, place)
        require "set" if kind == :set
        items = trees.map { |tree| build(tree, [*place, :*]) }
        return (kind == :set ? Search::SetLiteral : Search::RangeLiteral).new(items) unless kind == :array

        is_tuple = items.size.between?(2, 4) && (place.last == :* || items.uniq { Script.kind(_1) }.size > 1)
        (is_tuple ? Search::Tuple : Search::List).new(items)
      end
    end
  end
end
