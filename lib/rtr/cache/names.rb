# frozen_string_literal: true

module RTR
  class Cache
    # What ids are called on disk, since they differ from run to run. No two ids are given the same name.
    #
    # A module goes by its own name. Any other object is a *local*: an entry numbers those in the order it meets them.
    class Names
      PLAIN = /\A(#<Class:)?[[:upper:]][[:word:]:]*>?\z/
      private_constant :PLAIN

      def initialize
        @names = {}
        @ids = {}
        @outdated = false
      end

      def of(id) = @names.fetch(id) { @names[id] = claim(id) }

      def id(name) = @ids[name]

      # Whether a name has passed to another module, as it does in a reload.
      def outdated? = @outdated

      private

      def claim(id)
        object = VM::Ids.fetch(id)
        name = VM::Reflect.label(object) if Module === object
        return unless name&.match?(PLAIN)

        name = name.dump
        @outdated ||= @ids.key?(name)
        name if (@ids[name] ||= id) == id
      end
    end
  end
end
