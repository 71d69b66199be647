# frozen_string_literal: true

module RTR
  module Bugs
    # The loaded code that is being checked: its files, its methods, and which of those are of interest.
    class Project
      # What no caller asks of an object for its answer.
      NO_QUERY = /\A(initialize|freeze|new|allocate)\z/
      MAKING = /([[:upper:]][\w:]*)\.(?:new|create)\b/
      private_constant :NO_QUERY, :MAKING

      attr_reader :files, :catalogue

      # `manual` is the text of its README. The block says whether a file's range of lines, or the method of that label, is of interest.
      def initialize(files, manual, &wanted)
        @manual = manual.b
        @files = files
        @known = files.flat_map { |file| [file, File.realpath(file)] }.to_h { |file| [file, true] }
        @views = ::Rails.root.join("app/views/").to_s if defined?(::Rails.root) && ::Rails.root
        @wanted = wanted
        @catalogue = Infer::Catalogue.new(files)
        @code = @catalogue.definitions.to_h { |target| [target, RubyVM::InstructionSequence.of(method_of(target))] }.compact
      end

      def include?(path) = @known.key?(path) || (@views && path&.start_with?(@views))

      def targets = @targets ||= @code.keys.select { |target| @wanted.call(target.file, lines(target), target.label) }

      def sequences = @code.values

      def wanted_sequences = @code.values_at(*targets)

      # Nil if all of it is of interest.
      def focus = (targets.map(&:label) if targets.size < @code.size)

      def method_of(target) = Guard.unwrap(VM::Reflect.own_method(target.owner, target.name))

      def public?(target) = VM::Reflect.own_visibility(target.owner, target.name) == :public

      # The innermost method that has the line.
      def target_at(file, line)
        (@by_file ||= @code.keys.group_by(&:file)).fetch(file, []).select { lines(_1).cover?(line) }.max_by(&:line)
      end

      def wanted?(finding)
        [[finding.file, finding.line], *finding.trace].any? do |file, line|
          target = target_at(file, line)
          target ? targets.include?(target) : include?(file) && @wanted.call(file, line..line, "")
        end
      end

      # Whether the project's own code calls a method of that name, and so decides what it is given.
      def inner?(target)
        return inner_class?(target.home) if target.name == :initialize

        !(documented?(target.home) && @manual.include?(target.name.name.b)) &&
          callers.fetch(target.name, []).any? { |caller| !caller.equal?(target) }
      end

      # Whether the project makes its instances itself, and does not tell its users to.
      def inner_class?(klass)
        name = VM::Reflect.label(klass)[/\w*\z/].to_sym
        !documented?(klass) && !(VM::Reflect.label(klass).include?("::") && offered?(klass)) &&
          callers.fetch(name, []).any? { |caller| !VM::Reflect.same?(caller.home, klass) }
      end

      # Whether it is a part of a library, which the library's README leaves out.
      def internal?(mod)
        outermost, inner = VM::Reflect.label(mod).split("::") if Module === mod
        inner && documented?(VM::ConstantPath.resolve(outermost)) && !documented?(mod) && !offered?(mod)
      end

      # The classes of which the line makes an instance.
      def made_in(ruby) = ruby.scan(MAKING).flatten.filter_map { |name| VM::ConstantPath.resolve(name) }.grep(Class)

      def record_in?(ruby) = made_in(ruby).any? { |klass| Model.builder_for(klass) }

      # Whether anything may call it, with whatever it takes.
      def open?(target) = (public?(target) || target.name == :initialize) && !inner?(target) &&
                          !internal?(target.home)

      # The public methods that the project gives the instances of a class, and that need no argument.
      def queries(klass)
        return [] unless klass

        methods = Uses.definitions(klass).uniq(&:name).select do |method|
          include?(method.source_location.first) && [0, -1].include?(method.arity) && method.parameters.none? { |kind, _| %i[rest block].include?(kind) } &&
            VM::Reflect.visibility(klass, method.name) == :public && !VM::Bytecode.of(method)&.may_use_block?
        end
        methods.map(&:name).grep_v(NO_QUERY)
      end

      # An error in a template reaches the caller inside another.
      def wrapper?(error) = VM::Reflect.label(VM::Reflect.class_of(error)) == "ActionView::Template::Error"

      private

      # The library's outermost module makes its instances, as a `create` or a `parse` does.
      def offered?(klass)
        outermost, *, name = VM::Reflect.label(klass).split("::")
        callers.fetch(name.to_sym, []).any? do |caller|
          caller.singleton? && VM::Reflect.label(caller.home) == outermost && VM::Bytecode.of(@code[caller]).calls?([:new])
        end
      end

      # A bare "Time" or "Base" would be there by chance.
      def documented?(mod)
        *outer, name = VM::Reflect.label(mod).b.split("::").map { |part| Regexp.escape(part) }
        @manual.match?(outer.empty? ? /\b#{name}\b/n : /\b#{outer.last}::#{name}\b|\b#{name}\.[a-z]/n)
      end

      def lines(target) = VM::Bytecode.of(@code[target]).location.then { |from, _, to, _| from..to }

      def callers
        @callers ||= @code.each_with_object({}) do |(target, code), found|
          listing = VM::Listing.new(code)
          # A Symbol may be sent.
          (listing.calls | listing.constants.flatten | listing.literals.flatten.grep(Symbol)).each { |name| (found[name] ||= []) << target }
        end
      end
    end
  end
end
