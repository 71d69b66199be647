# frozen_string_literal: true

module RTR
  class Search
    # Takes inputs that showed a violation, and tells the parent of one that stands: as it is, and again once shrunk.
    class Suspects
      # How many suspects are looked into. Each costs hundreds of runs.
      MOST = 8
      MOST_ALIKE = 3
      # If a violation shows at each of these, and at the real time, the clock does not matter to it.
      INSTANTS = [[2024, 2, 29, 23, 59, 59], [2025, 1, 1], [2031, 7, 13, 9, 30], [1999, 10, 9, 15, 5, 7]].freeze
      SEEDS = (1..12).to_a.freeze
      # Some chance cannot be pinned, such as SecureRandom's, and a line has to fail every time.
      REPEATS = 32
      private_constant :MOST, :MOST_ALIKE, :INSTANTS, :SEEDS, :REPEATS

      def initialize(subject, runner, generator, channel)
        @subject = subject
        @runner = runner
        @generator = generator
        @channel = channel
        @blame = Blame.new(subject, runner, generator)
        @kinds = []
        @found = @seen = false
      end

      def found? = @found

      def seen? = @seen

      def worked(input) = (@blame.worked(input) if @generator.guessed)

      def examine(input, violation)
        @seen = true
        kind = violation.kind
        return unless @kinds.size < MOST && @kinds.count(kind) < MOST_ALIKE && @blame.possible?(input, violation)

        @kinds << kind
        offer(input)
        offer(Shrinker.new(@generator) { |other| fails?(other, kind) }.shrink(input))
      end

      private

      # One that does not stand yet may do so once its needless guesses are gone.
      def fails?(input, kind)
        violation = @runner.call(input).violation
        return false unless violation&.kind == kind

        found? ? @blame.upheld?(input, violation) : @blame.possible?(input, violation)
      end

      def offer(input)
        input = @runner.pinned(input)
        violation = @runner.call(input).violation
        return unless violation && @blame.upheld?(input, violation) && steady?(input)

        plain = unpinned(input)
        return if plain.setting.instant && Pins.bypassed? { @runner.call(input) }

        @found = true
        @channel << [:found, { ruby: plain.ruby, **finding(input, violation) }]
      end

      def steady?(input) = (input.costly? ? 1 : REPEATS).times.all? { @runner.call(input).violation }

      def finding(input, violation)
        { overload: input.setting.overload, inputs: shown(input), kind: violation.kind,
          marks: marks(input, violation), constants_read: @generator.reach.constants.uniq,
          premises_broken: Premises.broken(input, violation),
          prepared: input.sites.any? { |part, _| Instance === part && part.steps.any? } }
      end

      def unpinned(input)
        instants = INSTANTS.map { |fields| Time.utc(*fields) } << Pins.real_time
        { instant: instants, seed: SEEDS }.inject(input) do |pinned, (name, others)|
          needless = pinned.setting[name] && others.all? { |other| @runner.call(pinned.set(name => other)).violation }
          needless ? pinned.set(name => nil) : pinned
        end
      end

      def shown(input)
        receiver, arguments = Runner.attempt { input.value }
        return [] unless arguments

        blank = Module === receiver || Check::Show.value(receiver).match?(/\A#<\S+>\z/)
        Replay::Inputs.describe(@subject, blank ? [] : [receiver], arguments, input.message.block&.ruby)
      end

      # The line of the program's at which an error is raised, or a wrong result is returned.
      def marks(input, violation)
        return raising(@runner.last_error(input)) if violation.exception
        return [] unless violation.code == "wrong-result" && violation.subject.nil? && !@subject.property_name

        file, line = LastLine.of(Guard.unwrap(@subject.guard.original)) { @runner.call(input) }
        file && File.file?(file) ? mark("here", file, line) : []
      end

      def raising(error)
        frame = error&.backtrace_locations&.find { |place| Uses.program_path?(place.path) && File.file?(place.path) }
        frame ? mark("raises #{error.class}", frame.path, frame.lineno) : []
      end

      def mark(label, file, line)
        text = File.readlines(file, chomp: true, encoding: "UTF-8")[line - 1]&.scrub
        text ? [{ label:, place: { file:, line:, text:, from: text[/\A\s*/].size, to: text.rstrip.size } }] : []
      end
    end
  end
end
