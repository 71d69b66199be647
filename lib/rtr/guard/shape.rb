# frozen_string_literal: true

module RTR
  class Guard
    # A method's parameters, and the Ruby that declares the same ones and passes them on.
    class Shape
      Parameter = Struct.new(:kind, :name)
      OMITTED = "::RTR::Check::Arguments::OMITTED"
      DECLARATIONS = {
        req: "%s", opt: "%s = #{OMITTED}", rest: "*%s", keyreq: "%s:", key: "%s: #{OMITTED}", keyrest: "**%s", block: "&%s"
      }.freeze
      FORWARDING = [%i[rest *], %i[keyrest **], %i[block &]].freeze
      NAME = /\A(?!_\d\z)[[:word:]]+\z/
      private_constant :DECLARATIONS, :FORWARDING, :NAME

      attr_reader :parameters

      # Anonymous and repeated parameters are given names.
      def initialize(parameters)
        @forwards = parameters.last(3) == FORWARDING && parameters[...-3].all? { |kind, _| kind == :req }
        @delegates = !@forwards && parameters.each_cons(2).any? { |one, other| one[0] == :rest && other == FORWARDING[1] }
        parameters -= [FORWARDING[1]] if @delegates
        @parameters = parameters.each_with_index.with_object([]) do |((kind, name), index), named|
          usable = name&.match?(NAME) && named.none? { |other| other.name == name }
          named << Parameter.new(kind, usable ? name : :"__#{index}")
        end
      end

      def forwards? = @forwards

      # Whether it is marked with `ruby2_keywords`.
      def delegates? = @delegates

      def names(*kinds) = parameters.filter_map { |parameter| parameter.name if kinds.include?(parameter.kind) }

      def any?(*kinds) = parameters.any? { |parameter| kinds.include?(parameter.kind) }

      def header
        return [*names(:req), "..."].join(", ") if forwards?

        parameters.map { |it| it.kind == :nokey ? "**nil" : format(DECLARATIONS.fetch(it.kind), it.name) }.join(", ")
      end

      def through_gate(hidden)
        return "RTR_GUARDS.forward(:#{hidden}, self, #{header})" if forwards?

        preamble = "__keywords = RTR_GUARDS.take_keywords(#{names(:rest).first}); " if delegates?
        arguments = ":#{hidden}, self, [#{positional}], #{delegates? ? "__keywords" : keywords}"
        return "#{preamble}RTR_GUARDS.enter(#{arguments}, #{names(:block).first})" if any?(:block)

        "#{preamble}RTR_GUARDS.enter_yielding(#{arguments}, (::Kernel.binding if defined?(yield)))"
      end

      # Why a call that fits the signature might not fit the method, if it might not.
      def misfit(signature) = wrong_count(signature) || wrong_keywords(signature)

      private

      def positional
        parameters.filter_map { |it| { req: it.name, opt: it.name, rest: "*#{it.name}" }[it.kind] }.join(", ")
      end

      # `{ if: }` reads a variable that `if` could not.
      def keywords
        pairs = names(:keyreq, :key).map { |name| "#{name}:" } + names(:keyrest).map { |name| "**#{name}" }
        pairs.empty? ? "nil" : "{ #{pairs.join(", ")} }"
      end

      def keywords? = any?(:keyreq, :key, :keyrest)

      def wrong_count(signature)
        least = names(:req).size
        most = any?(:rest) ? Float::INFINITY : names(:req, :opt).size
        largest = signature.rest? ? Float::INFINITY : signature.required + signature.optional
        # Keywords reach a method that has none as one more argument.
        largest += 1 if signature.keywords? && !keywords?
        return if signature.required >= least && largest <= most

        "the signature takes #{span(signature.required, largest)}, but the method takes #{span(least, most)}"
      end

      def span(least, most)
        count = least == most ? least : "#{least} #{most.infinite? ? "or more" : "to #{most}"}"
        "#{count} argument#{"s" unless count == 1}"
      end

      def wrong_keywords(signature)
        missing = names(:keyreq) - signature.parameters.filter_map { |it| it.keyword if it.kind == :keyword }
        return "the method requires the keyword #{missing.first}:, but the signature does not" unless missing.empty?
        return if any?(:keyrest) || !any?(:keyreq, :key, :nokey)
        return "the signature takes any keyword, but the method does not" if signature.keyword_rest?

        (signature.keywords - names(:keyreq, :key)).first&.then { |extra| "the method has no keyword #{extra}:" }
      end
    end
  end
end
