# frozen_string_literal: true

module RTR
  class Guard
    # A method's parameters, and the Ruby that declares the same ones and passes them on.
    class Shape
      Parameter = Struct.new(:kind, :name)
      OMITTED = "::RTR::Check::Arguments::OMITTED"
      DECLARATIONS = {
        req: "%s", opt: "%s = #{OMITTED}", rest: "*%s", block: "&%s",
        keyreq: "%s:", key: "%s: #{OMITTED}", keyrest: "**%s"
      }.freeze
      FORWARDING = [%i[rest *], %i[keyrest **], %i[block &]].freeze
      # How `ruby2_keywords` shows among the parameters.
      MARK = %i[keyrest **].freeze
      NAME = /\A(?!_\d\z)[[:word:]]+\z/
      # A keyword may have one of these names, but then it cannot be read as a variable.
      RESERVED = %i[
        alias and begin break case class def do else elsif end ensure false for if in module next nil not or redo
        rescue retry return self super then true undef unless until when while yield __FILE__ __LINE__ __ENCODING__
      ].freeze
      private_constant :DECLARATIONS, :FORWARDING, :MARK, :NAME

      @known = {}

      # Most methods have the same parameters as many others.
      def self.of(parameters) = @known[parameters] ||= new(parameters)

      attr_reader :parameters

      def initialize(parameters)
        @forwards = parameters.last(3) == FORWARDING && parameters[...-3].all? { |kind, _| kind == :req }
        @delegates = !@forwards && parameters.each_cons(2).any? { |(kind, _), other| kind == :rest && other == MARK }
        @parameters = named(@delegates ? parameters - [MARK] : parameters)
      end

      def forwards? = @forwards

      # Whether it is marked with `ruby2_keywords`.
      def delegates? = @delegates

      def names(*kinds) = parameters.filter_map { |parameter| parameter.name if kinds.include?(parameter.kind) }

      def has?(*kinds) = parameters.any? { |parameter| kinds.include?(parameter.kind) }

      def header
        @header ||= (forwards? ? [*names(:req), "..."] : parameters.map { |it| declaration(it) }).join(", ")
      end

      def through_gate(hidden)
        before, after = @gate_call ||= gate_call
        # Each further local variable slows every call, so one that is no longer needed is reused.
        Call.text("#{before}(:#{hidden}, self, #{after})", names(:req).first || ExitTests::RESULT)
      end

      # Why a call that fits the signature might not fit the method, if it might not.
      def misfit(signature) = wrong_count(signature) || wrong_keywords(signature)

      private

      def declaration(parameter)
        parameter.kind == :nokey ? "**nil" : format(DECLARATIONS.fetch(parameter.kind), parameter.name)
      end

      # The call of the holder, and its arguments after the receiver.
      def gate_call
        return ["RTR_GUARDS.forward", header] if forwards?

        return ["RTR_GUARDS.enter", "#{given}, #{names(:block).first}"] if has?(:block)

        ["RTR_GUARDS.enter_yielding", "#{given}, (::Kernel.binding if defined?(yield))"]
      end

      def given = delegates? ? "*RTR_GUARDS.split_keywords([#{positional}])" : "[#{positional}], #{keywords}"

      # Anonymous and repeated parameters are given names.
      def named(parameters)
        parameters.each_with_index.with_object([]) do |((kind, name), index), done|
          usable = name&.match?(NAME) && done.none? { |other| other.name == name }
          done << Parameter.new(kind, usable ? name : :"__#{index}")
        end
      end

      def positional
        parameters.filter_map { |it| { req: it.name, opt: it.name, rest: "*#{it.name}" }[it.kind] }.join(", ")
      end

      # `{ if: }` reads a variable that `if` could not.
      def keywords
        pairs = names(:keyreq, :key).map { |name| "#{name}:" } + names(:keyrest).map { |name| "**#{name}" }
        pairs.empty? ? "nil" : "{ #{pairs.join(", ")} }"
      end

      def keywords? = has?(:keyreq, :key, :keyrest)

      def wrong_count(signature)
        least = names(:req).size
        most = has?(:rest) ? Float::INFINITY : names(:req, :opt).size
        largest = signature.rest? ? Float::INFINITY : signature.required + signature.optional
        # Keywords reach a method that has none as one more argument.
        largest += 1 if signature.keywords? && !keywords?
        return if signature.required >= least && largest <= most

        "the signature takes #{span(signature.required, largest)}, but the method takes #{span(least, most)}"
      end

      def span(least, most)
        return "#{least} argument#{"s" unless least == 1}" if least == most

        most.infinite? ? "#{least} or more arguments" : "#{least} to #{most} arguments"
      end

      def wrong_keywords(signature)
        missing = names(:keyreq) - signature.required_keywords
        return "the method requires the keyword #{missing.first}:, but the signature does not" unless missing.empty?
        return if has?(:keyrest) || !has?(:keyreq, :key, :nokey)
        return "the signature takes any keyword, but the method does not" if signature.keyword_rest?

        (signature.keywords - names(:keyreq, :key)).first&.then { |extra| "the method has no keyword #{extra}:" }
      end
    end
  end
end
