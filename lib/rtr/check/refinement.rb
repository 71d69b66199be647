# frozen_string_literal: true

module RTR
  module Check
    # A Ruby expression that must be truthy. One that raises is false.
    class Refinement
      # Comparisons, and the variables in which a chain of them keeps its middle terms.
      HARMLESS = /\b__link\d+ = | (?:[=!<>]=) /
      OPERAND = /\b[A-Z]\w*+(?!\s*[(\w])|@\w+|\b\d[\d_.]*|([[:word:]]+)/
      VALUES = [Integer, Float, String, Array, Hash].freeze
      private_constant :HARMLESS, :OPERAND, :VALUES

      # The values of the `old` expressions, each in a list of one. One that raised does so again when it is used.
      class Olds
        def initialize(outcomes)
          @outcomes = outcomes
        end

        def [](index) = Array === @outcomes[index] ? @outcomes[index].first : raise(@outcomes[index])
      end

      # Copies collections, but not the other objects in them.
      def self.snapshot(value, copies = {}.compare_by_identity)
        copies.fetch(value) do
          case value
          when Array then (copies[value] = value.dup).map! { |item| snapshot(item, copies) }
          when Hash then (copies[value] = value.dup).transform_values! { |item| snapshot(item, copies) }
          else String === value || World::Classes.set?(VM::Reflect.class_of(value)) ? value.dup : value
          end
        end
      end

      # `outer` are the binders read from the frame; `own` all name the value that is being checked.
      attr_reader :ruby, :outer, :own, :test

      def initialize(tree, outer, own, annotation, subject)
        @annotation = annotation
        @subject = subject
        @ruby = tree[:ruby]
        @own = own.uniq
        @outer = outer.uniq - own
        @test = compile([*@outer, *@own, :__old], ruby, annotation)
        @olds = tree[:olds].map { |old| compile(@outer, old, annotation) }
      end

      def binders = own + outer
      def undefined_names = UndefinedNames.new([@test, *@olds], binders)
      def olds? = !@olds.empty?

      def capture(frame)
        outcomes = @olds.map do |old|
          [Refinement.snapshot(run(old, frame, frame.binders.values_at(*outer)))]
        rescue StandardError => e
          e
        end
        frame.olds[self] = Olds.new(outcomes)
      end

      def holds?(value, frame)
        values = frame.binders.values_at(*outer)
        own.each { values << value }
        run(@test, frame, values << (frame.olds[self] if olds?)) ? true : false
      rescue AnnotationError
        raise
      rescue NameError => e
        problem = undefined_names.problem_behind(e, frame.receiver)
        problem ? @annotation.reject(problem, @subject) : false
      rescue StandardError
        false
      end

      # Whether it means the same when pasted into a guard, on one line and among other variables.
      def portable?
        return false if olds? || ruby.match?(/[\n#]|\b(return|next|break|yield)\b/)

        bytecode = VM::Bytecode.of(@test)
        !bytecode.calls_self? && (!bytecode.assigns_locals? || !ruby.gsub(HARMLESS, "").match?(/=|\b(in|for)\b/))
      end

      # Whether it has only operators, on binders, fields, constants and numbers.
      def plain?
        return @plain unless @plain.nil?

        rest = ruby.gsub(OPERAND) { |text| text if Regexp.last_match(1) && !binders.include?(text.to_sym) }
        @plain = !rest.match?(/[[:alpha:].\["'`]/)
      end

      # False if it seems to use only the methods of Ruby's own values.
      def calls_program?
        ruby.match?(/\bself\b/) ||
          VM::Bytecode.of(@test).called.any? { |name| VALUES.none? { |klass| klass.method_defined?(name) } }
      end

      def about_self? = ruby.match?(/@|\bself\b/) || [@test, *@olds].any? { |code| VM::Bytecode.of(code).calls_self? }

      private

      def compile(names, code, annotation)
        annotation.scope.evaluate("->(#{names.join(", ")}) { #{code}\n}", annotation.file, annotation.line)
      end

      def run(code, frame, values) = VM::Reflect.run_as(frame.receiver, values, code)
    end
  end
end
