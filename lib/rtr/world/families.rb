# frozen_string_literal: true

module RTR
  class World
    # Groups the descendants of a class by all that a proof can tell of them.
    class Families
      MOST_GROUPS = 48
      private_constant :MOST_GROUPS

      # `names` are the methods that are called on them, and `known` the ids of the modules that the proof has met.
      def initialize(world, names, known)
        @world = world
        @names = names | [:initialize]
        @known = known.to_h { |id| [id, true] }
        @telling = {}.compare_by_identity
      end

      # The id of one member of each group but that of `base`, which stands for its own.
      def representatives(base, members)
        return if members.any? { |member| VM::Reflect.singleton?(member) }

        groups = members.group_by { |member| likeness(member) }
        groups.delete(likeness(base)) if Class === base
        groups.values.map { |group| @world.id(leader(group)) }.sort if groups.size <= MOST_GROUPS
      end

      private

      # The ancestors that make a difference, in order, and what an adapter or an `undef` adds to that.
      def likeness(klass)
        @world.classes.watch(klass)
        VM::Hooks.watch_instances(klass)
        ancestors = @world.classes.ancestors(klass).select { |mod| telling?(mod) }.map { |mod| @world.id(mod) }
        maker = VM::Reflect.find_method(VM::Reflect.singleton(klass), :new)&.then { |method| @world.id(method.owner) }
        [ancestors, maker, Classes.layout(klass), Model.traits(klass, @names), @names.map { access(klass, _1) }]
      end

      def access(klass, name)
        [VM::Reflect.on_module(klass, :method_defined?, name), VM::Reflect.visibility(klass, name)]
      end

      # It is the same whichever base the group was found under.
      def leader(group) = group.min_by { |klass| [@known.key?(@world.id(klass)) ? 0 : 1, VM::Reflect.label(klass)] }

      def telling?(mod)
        @telling.fetch(mod) do
          @telling[mod] = @known.key?(@world.id(mod)) || VM::Reflect.own_names(mod).intersect?(@names) ||
                          Ledger.find(mod)&.then { |ledger| ledger.state? || @names.any? { ledger[_1] } }
        end
      end
    end
  end
end
