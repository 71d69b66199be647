# frozen_string_literal: true

module RTR
  module Infer
    # What was inferred of one method. The parts are plain data, shaped as in rust/ir/src/specs.rs.
    Finding = Struct.new(:subject, :file, :line, :ms, :parameters, :fields, :requirement, :specs, :gaps, :no_solver,
                         keyword_init: true) do
      def self.of(target, **parts) = new(subject: target.label, file: target.file, line: target.line, **parts)

      # A finding with no specs. `gap` says why, and completes "it ...".
      def self.none(target, gap) = of(target, ms: 0.0, parameters: [], fields: [], specs: [], gaps: [gap])

      # Bugs come first.
      def rows = %w[bug error success].flat_map { |kind| of_kind(kind) }.map { |spec| row(spec) }

      def of_kind(kind) = specs.select { |spec| spec[:ending][:kind] == kind }

      def signature = Native.print_parameters(parameters, nil)

      private

      def row(spec)
        ending = spec[:ending]
        condition = spec[:conditions].join(" && ") unless spec[:conditions].empty?
        { kind: ending[:kind], pre: [signature, *("{ #{condition} }" if condition)].join(" "), post: post(ending),
          exception: ending[:exception], counterexample: counterexample(ending), condition:, exact: spec[:exact],
          message: ending[:message], place: ending[:place] }
      end

      def post(ending)
        return unless ending[:ty]

        type = PlainType.new(ending[:ty])
        facts = ending[:facts]
        return type.to_s if facts.empty?

        "#{type}#{" r" if facts.first.start_with?("r ", "r.")} { #{facts.join(" && ")} }"
      end

      def counterexample(ending)
        return unless ending[:ruby]

        inputs = ending[:inputs].group_by(&:first).transform_values { |given| given.map(&:last).join(", ") }
        { inputs:, ruby: ending[:ruby], confirmed: ending[:confirmed] }
      end
    end
  end
end
