# frozen_string_literal: true

module RTR
  module Comments
    # Signatures for the methods of another class, which need not exist when the comment is read.
    module Postponed
      @declarations = {}

      class << self
        # The block is told whether it may load the class, and says whether it has declared the signature.
        def add(place, &declaration) = @declarations[place] = declaration

        def forget(file) = @declarations.reject! { |(path, _), _| path == file }

        # The block is given each error.
        def declare(loading: true)
          @declarations.to_a.each do |place, declaration|
            @declarations.delete(place) if declaration.call(loading)
          rescue AnnotationError => e
            yield e if block_given?
          end
        end
      end
    end
  end
end
