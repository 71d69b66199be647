# frozen_string_literal: true

module RTR
  module Bugs
    # What `rtr profile` finds in the whole project.
    class TypeErrors
      CONSTANT = /\Auninitialized constant (\S+)/
      METHOD = /\Aundefined .*method `(.+)` for (.+)/
      CERTAIN = /\A(undefined|uninitialized) |wrong number of|(missing|unknown) keyword/
      private_constant :CONSTANT, :METHOD, :CERTAIN

      def initialize(project, load_path)
        @project = project
        @load_path = load_path
      end

      def label = "types"

      def given = [@project.files, @load_path]

      def storable? = true

      # Its findings, and the files that it read.
      def run
        require_relative "../profiler"
        errors = Profiler.new(@project.files, load_path: @load_path).profile.fetch(:errors)
        [errors.filter_map { |error| finding(error) }, @project.files + Dir["#{Profiler::SIGNATURES}/**/*.rbs"]]
      rescue Error
        [[], []]
      end

      private

      def finding(error)
        file, line = error[:place].values_at(:file, :line)
        return unless @project.include?(file) && !disproved?(error[:message], @project.target_at(file, line))

        Finding.new(file:, line:, message: error[:message], basis: :types, confirmed: false, excuse: excuse(error),
                    trace: error[:chain].map { |step| step[:place].values_at(:file, :line) })
      end

      # The profiler reads the files, and knows nothing of what was defined in other ways.
      def disproved?(message, target)
        if (path = message[CONSTANT, 1])
          scopes = target ? VM::Scope.around(target.home).nesting : []
          [*scopes, Object].any? { |scope| VM::ConstantPath.resolve(path, from: scope) { true } } || loadable?(path)
        elsif (name, receiver = message.match(METHOD)&.captures)
          answerers(receiver, target).any? { |mod| [name, :method_missing].any? { answers?(mod, _1.to_sym) } }
        end
      end

      # A library may leave it to its user to require another.
      def loadable?(path) = $LOAD_PATH.resolve_feature_path(path[/\w+/].downcase)

      def answerers(receiver, target)
        named = VM::ConstantPath.resolve(receiver[/[[:upper:]][\w:]*/].to_s) if receiver.match?(/[[:upper:]]/)
        return [NilClass] if receiver == "nil"
        return [*target&.owner] unless Module === named

        holder = receiver.match?(/singleton|class|module/) ? VM::Reflect.singleton(named) : named
        [holder, *VM::Descendants.of(holder)]
      end

      def answers?(mod, name)
        method = VM::Reflect.find_method(mod, name)
        method && (name != :method_missing || Uses.program?(method))
      end

      # Only a name that nothing has, or a wrong number of arguments, fails whatever the values are.
      def excuse(error)
        receiver = error[:message][METHOD, 2]
        mod = VM::ConstantPath.resolve(receiver[/[[:upper:]][\w:]*/].to_s) if receiver&.match?(/[[:upper:]]/)
        return "whatever includes the module may have the method" if mod.instance_of?(Module)

        "no run showed that such a value gets here" unless error[:message].match?(CERTAIN) && receiver !~ /\A[a-z]+\z/
      end
    end
  end
end
