# frozen_string_literal: true

module RTR
  module Infer
    # Also answers the questions of rust/ir/src/specs.rs.
    class World < RTR::World
      def initialize(target, catalogue)
        super(target)
        @catalogue = catalogue
      end

      def answer(question, arguments)
        case question
        when :answerers then @catalogue.answerers(arguments.first.map(&:to_sym)).map { |klass| id(klass) }
        when :method_names then @catalogue.method_names(find(arguments.first))
        else super
        end
      end

      private

      def request
        host = @catalogue.host_of(subject)
        { label: subject.label, class: id(host), name: subject.name,
          method: dispatch.find(host, subject.name, nil), core: RTR::World.core_ids, ruby: RUBY_VERSION }
      end
    end
  end
end
