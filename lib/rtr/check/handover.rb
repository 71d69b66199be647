# frozen_string_literal: true

module RTR
  module Check
    # How a block or a proc passed between an annotated method and its caller.
    #
    # The `supplier` answers for what it returns, and the other party for what it is given. `route` says how it came,
    # and `place` is that of the call.
    Handover = Struct.new(:subject, :supplier, :route, :place) do
      def user = Breach.opposite(supplier)

      # For a proc that is given to this one, which goes the other way.
      def inwards(noun) = Handover.new(subject, user, "passed to a #{noun} that was #{route}", place)

      # For a proc that this one returns.
      def onwards(noun) = Handover.new(subject, supplier, "returned by a #{noun} that was #{route}", place)

      # The lines that follow the first in an error's message.
      def explain(blame, contract, noun, original)
        party = blame == :callee ? subject : ["the caller of #{subject}", place].compact.join(", at ")
        ["at fault: #{party}", "contract: { #{contract} }",
         "the #{noun}: #{[source(original), [route, place].compact.join(" at ")].compact.join(", and ")}"]
      end

      private

      def source(original)
        file, line = original.source_location
        return "written at #{file}:#{line}" if file

        Proc.instance_method(:inspect).bind_call(original)[/\((&.*?)\)[ >]/, 1]&.then { |symbol| "made by #{symbol}" }
      end
    end
  end
end
