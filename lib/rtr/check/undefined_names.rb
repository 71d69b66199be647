# frozen_string_literal: true

module RTR
  module Check
    # Finds the names that mean nothing in a refinement, a `pre` or a `post`. One that raises is false, so a typo would
    # otherwise pass for a bug in the method.
    class UndefinedNames
      def initialize(code, binders)
        @bytecodes = code.filter_map { |each| VM::Bytecode.of(each) }
        @binders = binders
      end

      # What is wrong, if a bare name is no binder, and no method of any instance of `owner`.
      def problem_for(owner, parameters)
        name = @bytecodes.reject(&:reflective?).flat_map(&:bare_calls).find { |each| !answered?(owner, each) }
        return unless name

        advice = " A contract knows an argument only by its binder." if parameters.include?(name)
        "#{undefined(name)}#{advice}"
      end

      # What is wrong, if a NameError comes of a typo. Only a run can tell what `method_missing` answers, or which
      # constants there will be.
      def problem_behind(error, receiver)
        name = error.name
        return "unknown constant #{name}" if @bytecodes.any? { |code| code.constant_names.include?(name) }
        return unless @bytecodes.any? { |code| code.calls?([name]) }
        return undefined(name) if !(NoMethodError === error) && VM::Reflect.same?(error.receiver, receiver)

        "no class has a method `#{name}`" if exists_nowhere?(name, error.receiver)
      rescue ArgumentError
        # An error that the program made has no receiver.
        nil
      end

      private

      def undefined(name)
        nearest = @binders.min_by { |binder| [distance(name.name, binder.name), (name.size - binder.size).abs] }
        "`#{name}` is not a binder here, and is undefined as a method.#{" Did you mean `#{nearest}`?" if nearest}"
      end

      def distance(one,
                   other)
        defined?(::DidYouMean::Levenshtein) ? ::DidYouMean::Levenshtein.distance(one, other) : 0
      end

      # A value may lack a method that others have, and the refinement is then simply false. Others may get it lazily.
      def exists_nowhere?(name, value) = !nil.equal?(value) && ObjectSpace.each_object(Module).none? { has?(_1, name) }

      def has?(mod, name) = VM::Reflect.defines?(mod, name, inherit: false)

      # An object may yet be given it, by `extend` or by code that defines it.
      def obtainable?(name)
        definition = /(?::|\bdef (?:\w+\.)?)#{Regexp.escape(name)}(?!\w)/
        files = @bytecodes.map { |code| code.iseq.path }.select { |path| File.file?(path) }
        files.any? { |path| File.binread(path).force_encoding("UTF-8").scrub.match?(definition) } ||
          ObjectSpace.each_object(Module).any? { |mod| !(Class === mod) && has?(mod, name) }
      end

      # A module that nothing includes yet may be asking it of its includers.
      def answered?(owner, name)
        return true if answers?(owner, name) || obtainable?(name)

        below = VM::Descendants.of(owner)
        below.any? { |receiver| answers?(receiver, name) } || (below.empty? && !(Class === owner))
      end

      def answers?(mod, name)
        return true if VM::Reflect.defines?(mod, name) || Ledger.along(mod).any? { |ledger| ledger[name] }

        fallback = VM::Reflect.find_method(mod, :method_missing)
        !fallback.nil? && !VM::Reflect.same?(fallback.owner, BasicObject)
      end
    end
  end
end
