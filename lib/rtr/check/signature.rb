# frozen_string_literal: true

module RTR
  module Check
    # The run-time meaning of a signature, of a method or of a proc.
    class Signature
      Parameter = Struct.new(:kind, :keyword, :type, :binders)
      Block = Struct.new(:signature, :optional)
      POSITIONAL = %i[required optional rest].freeze
      WRITTEN = {
        required: "%<type>s", optional: "?%<type>s", rest: "*%<type>s",
        keyword: "%<keyword>s: %<type>s", optional_keyword: "%<keyword>s: ?%<type>s", keyword_rest: "**%<type>s"
      }.freeze
      private_constant :POSITIONAL, :WRITTEN

      attr_reader :parameters, :block, :result, :required, :optional, :annotation

      def initialize(parameters, block, result, annotation)
        @parameters = parameters
        @block = block
        @result = result
        @annotation = annotation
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

      # Whether every check of the arguments is cheap, so that a proved caller has nothing to skip.
      def cheap? = parameters.all? { |parameter| parameter.type.cheap? }

      # Whether some block or proc that goes in or out is given a stand-in.
      def higher_order?
        !block.nil? || result.wraps? || parameters.any? { |parameter| parameter.type.wraps? }
      end

      def text
        @text ||= begin
          list = parameters.map { format(WRITTEN.fetch(_1.kind), type: _1.type.text, keyword: _1.keyword) }
          "(#{list.join(", ")}) #{"#{"?" if block.optional}{ #{block.signature.text} } " if block}-> #{result.text}"
        end
      end

      # The words in its text, among which is each outer binder that it uses.
      def words = @words ||= text.scan(/[[:word:]]+/).uniq.map(&:to_sym)

      def same_as?(other)
        equal?(other) || (text == other.text && VM::Reflect.same?(annotation.owner, other.annotation.owner))
      end

      def shortcut = @shortcut ||= Shortcut.new(self)

      def about_self?(seen = [])
        [*parameters.map(&:type), result, *block&.signature].any? { |part| part.about_self?(seen) }
      end

      # Checks the arguments and binds them in the frame. Gives the first Breach, if there is one.
      def bind(arguments, frame, blame)
        arguments = as_declared(arguments)
        breach = miscount(arguments, blame)
        return breach if breach
        return if required == parameters.size && bind_in_order(arguments.positional, frame)

        each_parameter(arguments) do |parameter, given|
          unfit = given.find { |_, each| !fits?(parameter, each, frame) }
          return misfit(blame, parameter, *unfit, frame) if unfit

          parameter.binders.each { |binder| frame.binders[binder] = bound_value(parameter, given) }
        end
        nil
      end

      def capture(frame) = @olds.each { |refinement| refinement.capture(frame) }

      def judge(value, frame, blame)
        return if result.accepts?(value, frame)

        Breach.of_type("wrong-result", blame, "the result", value, result.unmet(value, frame))
      end

      # The same arguments, with a stand-in for each proc that has a signature.
      def wrap(arguments, frame, handover)
        return arguments unless block || arguments.procs?

        checked_block = wrap_block(arguments.block, frame, handover)
        wrapped = Arguments.new(arguments.positional.dup, arguments.keywords.dup, checked_block)
        return wrapped unless arguments.procs? && exactly?(arguments)

        each_parameter(arguments) do |parameter, given|
          values = POSITIONAL.include?(parameter.kind) ? wrapped.positional : wrapped.keywords
          given.each { |key, value| values[key] = parameter.type.wrap(value, frame, handover) }
        end
        wrapped
      end

      def wrap_result(value, frame, handover) = result.wrap(value, frame, handover)

      # Names it by the signature's words alone. `index` is the argument's position.
      def describe(parameter, index)
        return "the keyword #{parameter.keyword}:" if parameter.keyword
        return "a keyword argument:" if parameter.kind == :keyword_rest

        parameter.binders.empty? ? "argument #{index + 1}:" : "argument #{index + 1} (#{parameter.binders.first}):"
      end

      private

      # A key that the signature does not name is data, and so goes with the value.
      def misfit(blame, parameter, key, value, frame)
        unmet = parameter.type.unmet(value, frame)
        Breach.of_type("unfit-arguments", blame, describe(parameter, key), value, unmet).tap do |breach|
          breach.shown = "#{Show.value(key)} => #{breach.shown}" if parameter.kind == :keyword_rest
        end
      end

      def fits?(parameter, value, frame)
        frame.vouched ? parameter.type.resembles?(value, frame) : parameter.type.accepts?(value, frame)
      end

      def count(kind) = parameters.count { |parameter| parameter.kind == kind }

      # A fast path for plain positional arguments. It says only whether all is well.
      def bind_in_order(values, frame)
        index = -1
        parameters.all? do |parameter|
          value = values[index += 1]
          fits?(parameter, value, frame) && parameter.binders.each { |binder| frame.binders[binder] = value }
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
        return Breach.unfit(blame, "the signature does not take this many arguments (#{given})") unless takes?(given)
        return Breach.unfit(blame, "the signature needs a block") if block && !block.optional && !arguments.block

        wrong_keywords(arguments.keywords, blame) if keywords?
      end

      def wrong_keywords(given, blame)
        missing = (required_keywords - given.keys).first
        return Breach.unfit(blame, "the keyword #{missing}: is missing") if missing

        extra = keyword_rest? ? [] : given.keys - keywords
        Breach.unfit(blame, "the keyword", Show.value(extra.first), "is not in the signature") unless extra.empty?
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

      def wrap_block(given, frame, handover)
        return given unless given && block

        CheckedProc.around(given, Layer.new(block.signature, frame, "block", handover))
      end
    end
  end
end
