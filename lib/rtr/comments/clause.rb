# frozen_string_literal: true

module RTR
  module Comments
    # A directive that declares something, with the directives that give its options.
    class Clause
      # The name of another class's method.
      OTHERS = /\A((?:::)?[[:upper:]][[:word:]]*(?:::[[:word:]]+)*)([#.])(.+)/
      private_constant :OTHERS

      # Options are for the signatures above them, back to the previous options. Those that come first are for all.
      def self.group(directives)
        directives.slice_when { |one, other| one.kind == :options && other.kind != :options }.then do |runs|
          options, others = runs.map { |run| run.partition { _1.kind == :options } }.transpose
          shared = others.first.empty? ? options.first : []
          refuse_stray(options, others)
          others.zip(options).flat_map { |run, own| run.map { |directive| new(directive, shared | own) } }
        end
      end

      def self.refuse_stray(options, others)
        return if others.flatten.any? { |directive| %i[signature named].include?(directive.kind) }

        options.flatten.first&.reject("these options have no signature beside them")
      end
      private_class_method :refuse_stray

      def initialize(directive, options)
        @directive = directive
        @options = options
      end

      def kind = @directive.kind

      def line = @directive.last_line

      def reject(problem) = @directive.reject(problem)

      def declare(owner)
        other = OTHERS.match(@directive.name) if kind == :named
        return postpone(owner, *other.captures) if other

        declaration = Declaration.new(owner, @directive)
        case kind
        when :field then declaration.var_type(@directive.name, @directive.text)
        when :alias then declaration.type_alias(@directive.name, @directive.text)
        when :invariant then declaration.invariant(@directive.text)
        else declaration.type(@directive.name, @directive.text, options_for(owner))
        end
      end

      private

      # Neither reading a comment nor a first call loads a file.
      def postpone(owner, path, *method)
        scope = VM::Scope.around(owner)
        attempt = lambda do |loading|
          is_due = loading || (!scope.autoloads?(path) && scope.evaluate("defined?(#{path})", @directive.path, line))
          declare_elsewhere(owner, path, *method) if is_due
          is_due
        end
        Postponed.add([@directive.path, line], &attempt) unless attempt.call(false)
      end

      def declare_elsewhere(owner, path, mark, name)
        other = VM::Scope.around(owner).reader(path, @directive.path, @directive.lineno).call
        name = "self.#{name}" if mark == "."
        Declaration.new(other, @directive).type(name, @directive.text, options_for(owner))
      rescue NameError => e
        reject(e.message[/.*/])
      end

      def options_for(owner)
        @options.reduce({}) do |all, directive|
          own = evaluate(directive, owner)
          Contract.problem_with(own)&.then { |problem| directive.reject(problem) }
          all.merge(own)
        end
      end

      def evaluate(directive, owner)
        VM::Scope.around(owner).evaluate("{ #{directive.text}\n}", directive.path, directive.lineno)
      rescue SyntaxError
        directive.reject("options are written as in a call, such as `pure: true, raises: []`")
      rescue StandardError => e
        directive.reject(e.message[/.*/])
      end
    end
  end
end
