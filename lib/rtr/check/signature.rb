# frozen_string_literal: true

module RTR
  module Check
    # The run-time meaning of a signature, of a method or of a proc.
    class Signature
      Parameter = Struct.new(:kind, :keyword, :type, :binders)
      Block = Struct.new(:signature, :optional)
      POSITIONAL = %i[required optional rest].freeze
      private_constant :POSITIONAL

      attr_reader :parameters, :block, :result, :required, :optional

      def initialize(parameters, block, result)
        @parameters = parameters
        @block = block
        @result = result
        @required, @optional, @rest, @keyword_rest = %i[required optional rest keyword_rest].map { count(_1) }
        @olds = result.refinements.select(&:olds?)
      end

      def rest? = @rest.positive?

      def keyword_rest? = @keyword_rest.positive?

      def keywords = @keywords ||= parameters.filter_map(&:keyword)

      def required_keywords = parameters.filter_map { |parameter| parameter.keyword if parameter.kind == :keyword }

      def keywords? = keyword_rest? || !keywords.empty?

      def binders = parameters.flat_map(&:binders)

      def takes?(count) = count >= required && (rest? || count <= required + optional)

      def enforced?
        parameters.all? { |parameter| parameter.type.enforced? } && (block.nil? || block.signature.enforced_as_proc?)
      end

      def enforced_as_proc? = result.enforced?

      # Checks the arguments and binds them in the frame. Gives the first Breach, if there is one.
      def bind(arguments, frame, blame)
        arguments = as_declared(arguments)
        breach = miscount(arguments, blame)
        return breach if breach
        return if required == parameters.size && bind_in_order(arguments.positional, frame)

        each_parameter(arguments) do |parameter, given|
          key, value = given.find { |_, each| !parameter.type.accepts?(each, frame) }
          return Breach.of_type(blame, describe(parameter, key), value, parameter.type.unmet(value, frame)) if key

          parameter.binders.each { |binder| frame.binders[binder] = bound_value(parameter, given) }
        end
        nil
      end

      def capture(frame) = @olds.each { |refinement| refinement.capture(frame) }

      def judge(value, frame, blame)
        Breach.of_type(blame, "the result", value, result.unmet(value, frame)) unless result.accepts?(value, frame)
      end

      # The same arguments, with a stand-in for each proc that has a signature.
      def wrap(arguments, frame, blame, subject)
        return arguments unless block || arguments.procs?

        checked_block = wrap_block(arguments.block, frame, blame, subject)
        wrapped = Arguments.new(arguments.positional.dup, arguments.keywords.dup, checked_block)
        return wrapped unless arguments.procs? && exactly?(arguments)

        each_parameter(arguments) do |parameter, given|
          values = POSITIONAL.include?(parameter.kind) ? wrapped.positional : wrapped.keywords
          given.each { |key, value| values[key] = parameter.type.wrap(value, frame, blame, subject) }
        end
        wrapped
      end

      def wrap_result(value, frame, blame, subject) = Proc === value ? result.wrap(value, frame, blame, subject) : value

      private

      def count(kind) = parameters.count { |parameter| parameter.kind == kind }

      # The common case, without the pairing. It says only whether all is well.
      def bind_in_order(values, frame)
        index = -1
        parameters.all? do |parameter|
          value = values[index += 1]
          parameter.type.accepts?(value, frame) && parameter.binders.each { |binder| frame.binders[binder] = value }
        end
      end

      def exactly?(arguments) = as_declared(arguments).equal?(arguments) && takes?(arguments.positional.size)

      def as_declared(arguments)
        return keywords? ? arguments : arguments.folded unless arguments.keywords.empty?

        values = arguments.positional
        keywords? && Hash === values.last && !takes?(values.size) ? arguments.unfolded : arguments
      end

      def miscount(arguments, blame)
        given = arguments.positional.size
        return Breach.new(blame, "the signature does not take this many arguments (#{given})") unless takes?(given)
        return Breach.new(blame, "the signature needs a block") if block && !block.optional && !arguments.block

        wrong_keywords(arguments.keywords, blame) if keywords?
      end

      def wrong_keywords(given, blame)
        missing = (required_keywords - given.keys).first
        return Breach.new(blame, "the keyword #{missing}: is missing") if missing

        extra = keyword_rest? ? [] : given.keys - keywords
        Breach.new(blame, "the keyword", Show.value(extra.first), "is not in the signature") unless extra.empty?
      end

      # Yields each parameter with its values, each paired with its index or its keyword.
      def each_parameter(arguments)
        values = arguments.positional
        index = 0
        spare = values.size - required
        parameters.each do |parameter|
          next yield(parameter, named(parameter, arguments.keywords)) unless POSITIONAL.include?(parameter.kind)

          width = { required: 1, optional: spare.clamp(0, 1), rest: spare }.fetch(parameter.kind)
          spare -= width unless parameter.kind == :required
          yield parameter, Array.new(width) { |offset| [index + offset, values[index + offset]] }
          index += width
        end
      end

      def named(parameter, given) = (parameter.keyword ? given.slice(parameter.keyword) : given.except(*keywords)).to_a

      def bound_value(parameter, given)
        case parameter.kind
        when :rest then given.map(&:last)
        when :keyword_rest then given.to_h
        else given.first&.last
        end
      end

      def describe(parameter, key)
        return "the keyword #{key}:" unless POSITIONAL.include?(parameter.kind)

        parameter.binders.empty? ? "argument #{key + 1}:" : "argument #{key + 1} (#{parameter.binders.first}):"
      end

      def wrap_block(given, frame, blame, subject)
        return given unless given && block

        CheckedProc.around(given, block.signature, frame, blame, subject, noun: "block")
      end
    end
  end
end
