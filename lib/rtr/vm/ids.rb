# frozen_string_literal: true

module RTR
  module VM
    # Numbers for objects, so that what is remembered about a class does not keep it alive. None is ever reused.
    module Ids
      # The object has been collected.
      class Gone < StandardError; end

      @ids = ObjectSpace::WeakMap.new
      @objects = ObjectSpace::WeakMap.new
      @last = 0

      class << self
        def known(object) = @ids[object]

        def of(object)
          @ids[object] || begin
            id = (@last += 1)
            @objects[id] = object
            @ids[object] = id
          end
        end

        def find(id) = @objects[id]

        def fetch(id) = @objects[id] || raise(Gone)
      end
    end
  end
end
