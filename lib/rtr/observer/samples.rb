# frozen_string_literal: true

module RTR
  module Observer
    # Tells of the numbers that each method is given, and of the sizes of its Strings and collections.
    #
    # It sends `[:sample, [file, line, measures]]`, where the measures are by the Ruby that gives each.
    class Samples
      MOST_CALLS = 400
      MOST_SAMPLES = 40
      private_constant :MOST_CALLS, :MOST_SAMPLES

      def initialize(_project, pipe)
        @pipe = pipe
      end

      # Each method has a trace of its own, so that it can stop paying for it.
      def watch(code)
        code.label.match?(/\A(<|block |singleton class|rescue |ensure )/) ? code.each_child { watch(_1) } : trace(code)
      end

      private

      def trace(code)
        calls = 0
        seen = {}
        TracePoint.new(:call) do |event|
          measures = measures(event.parameters.filter_map(&:last).grep(/\A[[:word:]]/), event.binding)
          seen[measures] ||= @pipe << [:sample, [code.path, code.first_lineno, measures]] unless measures.empty?
          event.disable if (calls += 1) == MOST_CALLS || seen.size == MOST_SAMPLES
        rescue StandardError
          event.disable
        end.enable(target: code)
      end

      def measures(names, scope)
        names.each_with_object({}) do |name, found|
          case (value = scope.local_variable_get(name))
          when Integer, Float then found[name.name] = value
          when String, Array, Hash then found["#{name}.size"] = value.size if value.class.name&.match?(/\A\w+\z/)
          end
        end
      end
    end
  end
end
