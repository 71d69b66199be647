# frozen_string_literal: true

module RTR
  module Bugs
    # Makes scripts of the Observer's trees, and gathers what the callers give in each place. It runs their literals,
    # so it is only for a sandbox.
    class Seeds
      # One parameter of the methods of one name, or one key of the Hashes that are passed there.
      class Slot
        MOST = 60
        private_constant :MOST

        attr_reader :parts, :pairs

        def initialize
          @parts = []
          @pairs = []
          @known = {}
          @required = nil
        end

        # Takes what a call that worked was given here.
        def note(part)
          parts << part if room?(parts, part)
          return unless Script::Record === part

          @required = part.children.map(&:key).then { |keys| @required ? @required & keys : keys }
          part.children.each { |field| pairs << field if room?(pairs, field) }
        end

        def required?(key) = @required.nil? || @required.include?(key)

        # Whether callers give it values of so many classes that it must be meant for any.
        def open? = parts.map { Script.kind(_1) }.uniq.count { Class === _1 && _1 != Object } >= 3

        private

        def room?(list, part) = list.size < MOST && !@known.key?(part.ruby) && (@known[part.ruby] = true)
      end

      def initialize
        @slots = Hash.new { |slots, place| slots[place] = Slot.new }
        @leaves = {}
      end

      # Nil if the tree names what only the tests have.
      def script(tree) = Search::Runner.attempt { build(tree, []) }

      private

      def build((kind, *rest), place)
        case kind
        when :code then @leaves[rest.first] ||= leaf(rest.first)
        when :send then Script::Send.new(build(rest.first, []), message(*rest.last, rest.first))
        when :after then Script::After.new([build(rest.first, []), *rest.drop(1).map { message(*_1, rest.first) }])
        when :hash then hash_of(rest, place)
        when :request then Request.script(*rest.first(2), params(rest[2]), build(rest[3], []).ruby).tap { Libraries.load(_1.line) }
        else collection(kind, rest, place)
        end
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
        place = [name, (receiver.last if name == :new)]
        given = positional.each_with_index.map { |tree, index| argument(tree, [*place, index]) }
        named = keywords.to_h { |key, tree| [key, argument(tree, [*place, key])] }
        Search::Message.new(name, given, named, (Script::BLOCK if has_block))
      end

      def argument(tree, place) = Script::Argument.new(build(tree, place), @slots[place])

      def hash_of(pairs, place)
        return table(pairs, place) unless pairs.all? { |(kind, ruby), _| kind == :code && ruby.match?(/\A[:"]/) }

        fields = pairs.map do |(_, key), tree|
          Script::Field.new([Search::Opaque.compiled(key), argument(tree, [*place, key])])
        end
        Script::Record.new(fields, @slots[place])
      end

      def params((kind, *rest))
        case kind
        when :hash then Request::Params.new(rest.map { |(_, key), tree| Script::Field.new([Search::Opaque.compiled(key), params(tree)]) })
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
