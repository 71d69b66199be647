# frozen_string_literal: true

module RTR
  module Bugs
    # What `rtr infer` finds in some methods of one class.
    class Inference
      BATCH = 32
      BUDGET = { effort: 0.25, seconds: 3.0 }.freeze
      private_constant :BATCH, :BUDGET

      def self.of(project)
        project.targets.group_by { |target| target.home.__id__ }.values.flat_map do |targets|
          targets.each_slice(BATCH).map { |some| new(project, some) }
        end
      end

      def initialize(project, targets)
        @project = project
        @targets = targets
      end

      def label = "#{@targets.first.label} (inference)"

      def given = @targets.map { |target| [target.label, @project.inner?(target)] }

      def storable? = true

      # Its findings, and the files that it read.
      def run
        engine = Infer::Engine.new(@project.catalogue, BUDGET)
        findings = @targets.flat_map do |target|
          engine.infer(target).of_kind("bug").filter_map { |spec| finding(target, spec[:ending]) }
        end
        [findings, @targets.map(&:file) | engine.files]
      end

      private

      def finding(target, bug)
        file, line = bug[:place].values_at(:file, :line)
        return unless @project.include?(file)

        Finding.new(file:, line:, **bug.slice(:exception, :message, :ruby, :confirmed), basis: :inference,
                    excuse: excuse(target, bug), trace: [[target.file, target.line]])
      end

      def excuse(target, bug)
        return "no real run showed it" unless bug[:confirmed]
        return if bug[:culprit] == "call" && bug[:exception] == "NameError"
        return "the method is not public" unless @project.public?(target) || target.name == :initialize

        "the project's own callers were not seen to call it so" if @project.inner?(target)
      end
    end
  end
end
