# frozen_string_literal: true

module RTR
  module Observer
    # Puts before a call the writes that made the rows which it met, since those will be gone when it is made again.
    #
    # That gives `[:given, receiver, steps, message]`. A step is `[variable, tree]`, and each `[:row, serial]`
    # becomes `[:local, variable, model]`.
    class Setup
      MOST_WRITES = 20
      private_constant :MOST_WRITES

      def initialize(journal, tree)
        @tree = tree
        @writes = {}
        # One whose parent has gone cannot be done again.
        journal.writes.each { |write| @writes[write.serial] = write if whole?(write.tree) }
      end

      # The trees to try. A row that was committed may still be there, and then it cannot always be made twice.
      def trees
        return [] unless whole?(@tree)
        return [@tree] if chosen.empty?

        _, receiver, message = named(@tree)
        [[:given, receiver, steps, message], *([found(@tree)] if chosen.any?(&:committed?))]
      end

      private

      def whole?(tree) = rows_in(tree).all? { |serial| @writes.key?(serial) }

      def parts(tree) = [tree, *(Hash === tree ? tree.values : tree).grep(Enumerable).flat_map { parts(_1) }]

      def row?(part) = Array === part && part.first == :row && Integer === part.last

      def rows_in(tree) = parts(tree).select { row?(_1) }.map(&:last).uniq

      # What an earlier call in the tree wrote, it will write again.
      def chosen
        @chosen ||= begin
          own = parts(@tree)
          others = @writes.values.reject { |write| write.lookup || own.any? { _1.equal?(write.cause) } }
          serials = rows_in(@tree) | others.last(MOST_WRITES).map(&:serial)
          serials.each { |serial| serials.concat(needs(@writes[serial]) - serials) }
          @writes.values_at(*serials.sort)
        end
      end

      def needs(write)
        return rows_in(write.tree) unless write.lookup

        @writes.values.select { |other| other.serial < write.serial && !other.lookup }.last(1).map(&:serial)
      end

      # A record does not see what is written through another object.
      def steps
        stale = rows_in(@tree).select { |serial| serial < chosen.last.serial }
        chosen.map { |write| [variables[write.serial], named(write.tree)] } +
          stale.map { |serial| [nil, [:fixed, Records.call(named([:row, serial]), :reload)]] }
      end

      # Each has a number, so that none is a keyword or the name of a method.
      def variables
        @variables ||= chosen.select(&:id).group_by { _1.model.model_name.element }.flat_map do |word, writes|
          writes.map.with_index(1) { |write, number| [write.serial, "#{word}#{"_" if word.match?(/\d\z/)}#{number}"] }
        end.to_h
      end

      def named(tree) = replace(tree) { |write| [:local, variables[write.serial], write.model.name] }

      def found(tree) = replace(tree) { |write| [:code, "#{write.model.name}.find(#{write.id.inspect})"] }

      def replace(part, &)
        case part
        when Hash then part.transform_values { replace(_1, &) }
        when Array then row?(part) ? yield(@writes[part.last]) : part.map { replace(_1, &) }
        else part
        end
      end
    end
  end
end
