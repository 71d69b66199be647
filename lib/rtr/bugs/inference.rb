# frozen_string_literal: true

module RTR
  module Bugs
    # What `rtr infer` finds in some methods of one class.
    class Inference
      BATCH = 32
      BUDGET = { effort: 0.25, seconds: 3.0 }.freeze
      # What inference passes where the code does not say what it wants.
      MADE_UP = /Object\.new|[ (\[]:\w\b|\b(true|false)\b/
      private_constant :BATCH, :BUDGET, :MADE_UP

      # What it would find in the others is taken for misuse, so they are studied only if `all` is wanted.
      def self.of(project, all:, tested:)
        targets = (project.targets & project.catalogue.targets).select do |target|
          all || project.surface.open?(target) || misspelt?(target)
        end
        targets.group_by { |target| target.home.__id__ }.values.flat_map do |neighbours|
          neighbours.each_slice(BATCH).map { |some| new(project, some, tested) }
        end
      end

      # A name that its class lacks fails for every caller.
      def self.misspelt?(target)
        names = Class === target.owner ? VM::Bytecode.of(target.body).bare_calls : []
        names.any? { |name| !VM::Reflect.defines?(target.owner, name) } &&
          !Uses.program?(VM::Reflect.find_method(target.owner, :method_missing))
      end
      private_class_method :misspelt?

      def initialize(project, targets, tested)
        @tested = tested
        @project = project
        @targets = targets
      end

      def label = "#{@targets.first.label} (inference)"

      def given = [@tested, *@targets.map { |target| [target.label, @project.surface.open?(target)] }]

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
        return "the project's own callers were not seen to call it so" unless @project.surface.open?(target)
        return "no test gives it such a value" if @tested && bug[:ruby].match?(MADE_UP)

        "the project's own code does not make such an object so" if made_up?(bug)
      end

      def made_up?(bug)
        made = @project.surface.made_in(bug[:ruby])
        bug[:culprit] == "nil" && made.any? { |klass| @project.surface.inner_class?(klass) || Model.builder_for(klass) }
      end
    end
  end
end
