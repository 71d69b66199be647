# frozen_string_literal: true

module RTR
  class Search
    # One call of the subject.
    class Input < Expression
      # `afterwards` calls a proc that it returns. `twins` is two positions, of the receiver and the arguments, that
      # are one object. `instant` is what the clock says, and `seed` decides the random numbers.
      Setting = Struct.new(:subject, :overload, :afterwards, :twins, :instant, :seed, keyword_init: true)

      attr_reader :receiver, :message, :setting

      def initialize(receiver, message, setting)
        super()
        @receiver = receiver
        @message = message
        @setting = setting
      end

      def children = [receiver, message, *[setting.afterwards].compact]

      def with(children)
        input = Input.new(*children.first(2), setting)
        setting.afterwards ? input.set(afterwards: children.last) : input
      end

      def set(**changes) = Input.new(receiver, message, Setting.new(**setting.to_h, **changes))

      def simpler = %i[afterwards twins].select { setting[_1] }.map { |name| set(name => nil) }

      def signature = subject.terms.signature(subject.terms.verified_contracts[setting.overload])

      def operands = [receiver, *message.positional]

      # The receiver, the arguments, and those of the proc that is returned.
      def value
        Sandbox.reset
        object = receiver.value
        object = Class.instance_method(:allocate).bind_call(object) if subject.terms.initializer?
        arguments = message.value
        first, second = twins
        arguments.positional[second - 1] = first.zero? ? object : arguments.positional[first - 1] if first
        [object, arguments, setting.afterwards&.value&.positional]
      end

      # All that a new receiver and arguments reach, the receiver first.
      def objects = value.then { |object, arguments| Replay::Snapshot.new([*arguments.values, object]).objects }

      def ruby
        statements = Pins.ruby(setting.instant, setting.seed)
        first, second = twins
        texts = []
        operands.each do |operand|
          texts << (texts.size == second ? texts[first] : name(operand, texts.size, first, statements))
        end
        (statements << call(texts.shift, texts)).join("; ")
      end

      # Memoised, since an input in the corpus is varied many times.
      def scalars = @scalars ||= super

      private

      def subject = setting.subject

      def twins = (setting.twins if setting.twins && setting.twins.last < operands.size)

      # An object that takes several calls to make, or is used twice, reads best in a variable.
      def name(operand, index, shared, statements)
        operand = operand.part while Drawn === operand
        instance = Instance === operand
        return operand.ruby unless index == shared || (instance && operand.steps.any?)

        variable = instance ? operand.word : "same"
        variable += (index + 1).to_s if statements.any? { _1.start_with?("#{variable} = ") }
        statements.concat(instance ? operand.statements(variable) : ["#{variable} = #{operand.ruby}"])
        variable
      end

      def call(target, given)
        return "[#{message.call(given).arguments.join(", ")}]" if subject.property_name

        holder = subject.owner unless subject.terms.initializer?
        text = message.call(given).on(Replay::Literal.receiver(target), holder)
        return text unless setting.afterwards

        setting.afterwards.call.on(message.name.match?(/\A\w+[?!]?\z/) ? text : "(#{text})")
      end
    end
  end
end
