# frozen_string_literal: true

module RTR
  module VM
    # Who must be told of which change. A dependent answers `invalidate`, is held weakly, and is told only once.
    #
    # The kinds, with their keys: :method (a name), :constant (a name), :alias (a name), :shape (the id of a module
    # whose ancestors or declarations change), :below (the id of one that gains a descendant), :body (the id of one
    # whose methods change), :state and :configuration (nil).
    module Dependents
      @waiting = %i[method constant alias shape below body state configuration].to_h { |kind| [kind, {}] }
      @clock = 0

      class << self
        # Counts the changes, whether or not anyone had subscribed to them.
        attr_reader :clock

        def subscribe(dependent, kind, key)
          keys = @waiting[kind]
          forget_collected(keys) if Integer === key && !keys.key?(key)
          ids = (keys[key] ||= {})
          id = Ids.of(dependent)
          forget_collected(ids) unless ids.key?(id)
          ids[id] = true
        end

        def any?(kind) = !@waiting[kind].empty?

        def notify(kind, key)
          @clock += 1
          @waiting[kind].delete(key)&.keys&.each { |id| Ids.find(id)&.invalidate }
        end

        def notify_about(kind, mod)
          id = Ids.known(mod)
          notify(kind, id) if id
        end

        private

        # Only when the table's size has doubled, which costs a constant time for each entry.
        def forget_collected(table)
          return unless table.size >= 64 && table.size.nobits?(table.size - 1)

          # Another thread may add an entry meanwhile, so it is a copy that is walked.
          table.keys.reject { |id| Ids.find(id) }.each { |id| table.delete(id) }
        end
      end
    end
  end
end
