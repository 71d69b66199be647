# frozen_string_literal: true

module RTR
  module VM
    # Who must be told of which change. A dependent answers `disturb`, is held weakly, and is told only once.
    #
    # The kinds, with their keys: :method (a name), :constant (a name), :alias (a name), :shape (the id of a module
    # whose ancestors or declarations change), :below (the id of one that gains a descendant), :body (the id of one
    # whose methods change), :state and :configuration (nil).
    module Dependents
      @waiting = %i[method constant alias shape below body state configuration].to_h { |kind| [kind, {}] }
      @clock = 0

      class << self
        # It moves at each change, told or not.
        attr_reader :clock

        def subscribe(dependent, kind, key)
          ids = (@waiting[kind][key] ||= {})
          ids[Ids.of(dependent)] = true
          # Each time that their number doubles, forget the ones that have been collected.
          ids.keep_if { |id, _| Ids.find(id) } if ids.size >= 256 && ids.size.nobits?(ids.size - 1)
        end

        def any?(kind) = !@waiting[kind].empty?

        def notify(kind, key)
          @clock += 1
          @waiting[kind].delete(key)&.keys&.each { |id| Ids.find(id)&.disturb }
        end

        def notify_about(kind, mod)
          id = Ids.known(mod)
          notify(kind, id) if id
        end
      end
    end
  end
end
