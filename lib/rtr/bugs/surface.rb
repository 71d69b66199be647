# frozen_string_literal: true

module RTR
  module Bugs
    # What a project offers to any caller, as against what only its own code calls. Ruby has no word for that, so this
    # goes by which names the code mentions, and which the README does.
    class Surface
      MAKING = /([[:upper:]][\w:]*)\.(?:new|create)\b/
      private_constant :MAKING

      # `code` has the instructions of each Infer::Target, and `manual` is the text of the README.
      def initialize(code, manual)
        @code = code
        @manual = manual.b
      end

      # Whether anything may call it, with whatever it takes.
      def open?(target)
        return !inner_class?(target.home) && !internal?(target.home) if target.name == :initialize

        VM::Reflect.own_visibility(target.owner, target.name) == :public && !inner?(target) && !internal?(target.home)
      end

      # Whether the project makes its instances itself, and does not tell its users to.
      def inner_class?(klass)
        !documented?(klass) && !offered?(klass) && mentioning(klass).any? { !VM::Reflect.same?(_1.home, klass) }
      end

      # Whether it is a part of a library, which the library's README leaves out.
      def internal?(mod)
        outermost, inner = names(mod) if Module === mod
        !inner.nil? && @manual.match?(/\b#{Regexp.escape(outermost.b)}\b/n) && !documented?(mod) && !offered?(mod)
      end

      # The classes of which the line makes an instance.
      def made_in(ruby) = ruby.scan(MAKING).flatten.filter_map { |name| VM::ConstantPath.resolve(name) }.grep(Class)

      private

      def names(mod) = VM::Reflect.label(mod).split("::")

      def inner?(target)
        return false if documented?(target.home) && @manual.include?(target.name.name.b)

        users.fetch(target.name, []).any? { |user| !user.equal?(target) }
      end

      # The library's outermost module makes its instances, as a `create` or a `parse` does.
      def offered?(klass)
        outermost, inner = names(klass)
        makers = mentioning(klass).select { |user| user.singleton? && names(user.home) == [outermost] }
        !inner.nil? && makers.any? { |user| VM::Bytecode.of(@code[user]).calls?([:new]) }
      end

      # A bare "Time" or "Base" would be there by chance.
      def documented?(mod)
        *outer, name = names(mod).map { |part| Regexp.escape(part.b) }
        @manual.match?(outer.empty? ? /\b#{name}\b/n : /\b#{outer.last}::#{name}\b|\b#{name}\.[a-z]/n)
      end

      def mentioning(klass) = users.fetch(names(klass).last.to_sym, [])

      # The methods that mention each name. A Symbol counts, since it may be sent.
      def users
        @users ||= @code.each_with_object({}) do |(target, code), found|
          listing = VM::Listing.new(code)
          mentioned = listing.calls | listing.constants.flatten | listing.literals.flatten.grep(Symbol)
          mentioned.each { |name| (found[name] ||= []) << target }
        end
      end
    end
  end
end
